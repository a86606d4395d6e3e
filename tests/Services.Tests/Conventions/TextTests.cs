using System.Reflection;
using System.Text.RegularExpressions;
using Calibration.Metrology.Texts;

namespace Calibration.Services.Tests.Conventions;

public sealed partial class TextTests
{
    /// <summary>A project's code may ask for its own texts, and for those of these.</summary>
    private static readonly string[] Libraries = ["Metrology", "Contracts", "ServiceDefaults", "Bench"];

    private static readonly Dictionary<string, TextCatalog> Catalogs = SourceFile
        .All.Select(file => file.Project)
        .Distinct()
        .ToDictionary(project => project, project => new TextCatalog(Assembly.Load("Calibration." + project)));

    /// <summary>Many callers put a prefix before the key, so it is enough that some key ends in what they ask for.</summary>
    [Fact]
    public void Every_text_that_the_code_asks_for_is_there()
    {
        var endings = Catalogs.ToDictionary(
            catalog => catalog.Key,
            catalog => catalog.Value.Keys.SelectMany(Endings).ToHashSet()
        );
        var asked = SourceFile
            .All.SelectMany(file =>
                Asked().Matches(file.Code).Select(match => (File: file, Key: match.Groups["key"].Value))
            )
            .ToList();

        var absent = asked.Where(ask =>
            !Libraries.Append(ask.File.Project).Any(project => endings[project].Contains(ask.Key))
        );

        Assert.InRange(asked.Count, 1000, int.MaxValue);
        SourceFile.AssertNone(absent.Select(ask => $"{ask.File.Path}: {ask.Key}"), "No *.texts.tsv has these");

        static IEnumerable<string> Endings(string key) =>
            key.Split('.').Select((_, index) => string.Join('.', key.Split('.')[index..]));
    }

    [Fact]
    public void Both_languages_of_a_page_s_text_take_as_many_values()
    {
        var texts = Catalogs["Portal"];
        var unequal = texts.Keys.Where(key => Places(texts.Get(key).English) != Places(texts.Get(key).Chinese));

        SourceFile.AssertNone(unequal, "The English and the Chinese differ in their {0}, {1}…");
    }

    private static int Places(string text) => Place().Matches(text).DistinctBy(match => match.Value).Count();

    /// <summary>The ways in which code gives a key: first to a call for a text, or second to a refusal.</summary>
    [GeneratedRegex(
        """
            (?: \b(?: T | Say | Tell | Confirms | Question | \w*Texts\.Get | Catalog\.Get | Connection\.Refusal | LaunchException )\(
              | \breport\[
              | \b(?: Refuse\.\w+ | BenchException )\( (?> (?: \s*StatusCode\.\w+, )? ) (?: [^,()]|\([^()]*\) )* ,
            ) \s* "(?<key>[\w.-]*\w)" \s* [,)\]]
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Asked();

    [GeneratedRegex(@"\{\d+")]
    private static partial Regex Place();
}
