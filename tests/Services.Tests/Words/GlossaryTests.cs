using Calibration.Services.Tests.Conventions;

namespace Calibration.Services.Tests.Words;

public sealed class GlossaryTests
{
    private static readonly string[] Folders = ["shared", "services"];

    /// <summary>The keys of what is printed on workbooks and documents.</summary>
    private static readonly string[] Printed = ["form.", "field.", "report."];

    [Fact]
    public void No_text_has_a_word_that_the_glossary_rules_out()
    {
        var ruledOut = (
            from line in File.ReadLines(Checkout.PathOf("docs", "glossary.md"))
            let cells = line.Split('|', StringSplitOptions.TrimEntries)
            where cells.Length == 6 && !char.IsAscii(cells[1][0])
            from word in cells[4].Split('、', StringSplitOptions.RemoveEmptyEntries)
            select (Word: word, Term: cells[1])
        ).ToList();
        var texts = (
            from folder in Folders
            from file in Directory.EnumerateFiles(Checkout.PathOf(folder), "*.texts.tsv", SearchOption.AllDirectories)
            where !file.StartsWith(Checkout.PathOf("shared", "Records"), StringComparison.Ordinal)
            from line in File.ReadLines(file)
            let cells = line.Split('\t')
            where cells.Length == 3 && !Printed.Any(prefix => line.StartsWith(prefix, StringComparison.Ordinal))
            select (File: Path.GetRelativePath(Checkout.Root, file), Key: cells[0], Chinese: cells[2])
        ).ToList();

        var slips =
            from text in texts
            from rule in ruledOut
            where text.Chinese.Contains(rule.Word, StringComparison.Ordinal)
            select $"{text.File}: {text.Key} has {rule.Word}, for {rule.Term}";

        Assert.Contains(("送检单位", "客户"), ruledOut);
        Assert.Contains(texts, text => text.Key == "nav.customers");
        SourceFile.AssertNone(slips, "docs/glossary.md has another word for these");
    }
}
