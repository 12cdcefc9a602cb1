namespace OrbitalGrains.Cli.Terminal;

internal static class Table
{
    /// <summary>One line to a row, however long, with no rules between them.</summary>
    public static void Draw(string[] headings, IEnumerable<Words[]> body)
    {
        List<Words[]> rows = [Array.ConvertAll(headings, heading => new Words(heading, Tone.Faint)), .. body];
        List<int> widths = [.. headings.SkipLast(1).Select((_, column) => rows.Max(row => Cells.WidthOf(row[column].Text)) + 2)];
        foreach (var row in rows)
        {
            Screen.Out.Line([.. row.Zip(widths, (cell, width) => cell with { Text = Cells.Fit(cell.Text, width) }), row[^1]]);
        }
    }
}
