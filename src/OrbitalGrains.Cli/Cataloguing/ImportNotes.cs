using OrbitalGrains.Cli.Terminal;
using OrbitalGrains.Grains.Catalog;

namespace OrbitalGrains.Cli.Cataloguing;

internal static class ImportNotes
{
    private const int MaxTold = 10;

    /// <summary>Warns of what an import skipped or doubted.</summary>
    public static void Tell(string source, ImportResult import)
    {
        string[] notes =
        [
            .. import.Skipped.Select(record => $"line {record.Line} is skipped: {record.Reason}"),
            .. import.Warnings.Select(warning => warning.Message),
        ];
        foreach (var note in notes.Length > MaxTold ? [.. notes[..MaxTold], $"{notes.Length - MaxTold} more are not listed."] : notes)
        {
            Screen.Error.Warn($"{source}: {note}");
        }
    }
}
