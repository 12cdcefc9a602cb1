using System.Text.RegularExpressions;
using Markdig;
using Markdig.Extensions.AutoIdentifiers;
using Markdig.Renderers.Html;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace OrbitalGrains.EndToEnd.Tests.Manual;

/// <summary>A fenced block.</summary>
/// <param name="Line">That of its opening fence, from 1.</param>
/// <param name="FileName">Under which the reader is told to save it.</param>
internal sealed record Listing(int Line, string Language, string Text, bool IsRun, string? FileName)
{
    public bool IsCommands => Language == "sh" && FileName is null;
}

/// <summary>A page of the manual, read as GitHub reads it.</summary>
internal sealed partial class Page(string name, string markdown)
{
    private static readonly MarkdownPipeline GitHub =
        new MarkdownPipelineBuilder().UsePipeTables().UseAutoIdentifiers(AutoIdentifierOptions.GitHub).Build();

    private readonly MarkdownDocument _document = Markdown.Parse(markdown, GitHub);

    public static IEnumerable<string> Names =>
        ["README.md", .. Directory.GetFiles(Repository.PathOf("docs"), "*.md").Select(path => $"docs/{Path.GetFileName(path)}").Order()];

    /// <summary>Its path from the repository's root.</summary>
    public string Name { get; } = name;

    public IReadOnlyList<Listing> Listings => field ??= [.. _document.Descendants<FencedCodeBlock>().Select(ListingOf)];

    public IEnumerable<string> CodeInProse => _document.Descendants<CodeInline>().Select(code => code.Content);

    /// <summary>Links and pictures that lead into the repository, by full path.</summary>
    public IEnumerable<(string Path, string? Anchor)> Links =>
        from link in _document.Descendants<LinkInline>()
        where !HasScheme().IsMatch(link.Url!)
        let parts = Uri.UnescapeDataString(link.Url!).Split('#', 2)
        let own = Repository.PathOf(Name)
        select (parts[0] == "" ? own : Path.GetFullPath(parts[0], Path.GetDirectoryName(own)!), parts.ElementAtOrDefault(1));

    private IEnumerable<string?> Anchors => _document.Descendants<HeadingBlock>().Select(heading => heading.GetAttributes().Id);

    public static Page Read(string path) => new(path, File.ReadAllText(Repository.PathOf(path)));

    public IEnumerable<string> BrokenLinks() => Links
        .Where(link => !Path.Exists(link.Path) || (link.Anchor is not null && !Read(link.Path).Anchors.Contains(link.Anchor)))
        .Select(link => $"{Path.GetRelativePath(Repository.Root, link.Path)}#{link.Anchor}".TrimEnd('#'));

    private static Listing ListingOf(FencedCodeBlock block)
    {
        var before = block.Parent!.ElementAtOrDefault(block.Parent!.IndexOf(block) - 1);
        var marker = Marker().Match(before is HtmlBlock comment ? comment.Lines.ToString() : "").Groups;
        var fileName = marker["file"].Success ? marker["file"].Value : null;
        return new(block.Line + 1, block.Info ?? "", block.Lines.ToString(), IsRun: !marker["reason"].Success, fileName);
    }

    [GeneratedRegex(@"^\s*<!-- (not run: (?<reason>\S.*)|file: (?<file>\w[\w.-]*)) -->\s*$", RegexOptions.Singleline)]
    private static partial Regex Marker();

    [GeneratedRegex("^[a-z]+:")]
    private static partial Regex HasScheme();
}
