using System.Text.RegularExpressions;
using Calibration.Metrology;

namespace Calibration.Services.Tests.Words;

/// <summary>Finds what has no place in a Chinese text: field names, ids, choices in capitals and English words.</summary>
/// <param name="usersTexts">What people entered, which may be in any language.</param>
internal sealed partial class ForeignWords(IEnumerable<string> usersTexts)
{
    private const string Units = "mA mV kg mg mm cm min hPa Hz";
    private const string Symbols = "uc Urel urel Ap max";
    private const string Abbreviations =
        "JJG JJF GB DKD JCGM GUM MPE FS RD RH UTC SHA PDF XML JSON CSV PNG JPEG MB HTTP API DCC JD TZ JZ JC WT";

    /// <summary>Programs, keys and files' endings, and what must be typed as it is shown.</summary>
    private const string Names =
        "Excel Outlook Webhook JavaScript Esc Ctrl Tab English Calibration xlsx xls et ods csv zip";

    private static readonly HashSet<string> Allowed =
    [
        .. $"{Units} {Symbols} {Abbreviations} {Names}".Split(' '),
        .. PressureUnit.All.SelectMany(unit =>
            Word().Matches(unit.Symbol.Replace('2', '₂')).Select(part => part.Value)
        ),
        .. PressureUnit.All.SelectMany(unit => Word().Matches(unit.Symbol).Select(part => part.Value)),
    ];

    private readonly string[] own =
    [
        .. usersTexts.Where(text => Word().IsMatch(text)).Distinct().OrderByDescending(text => text.Length),
    ];

    public IEnumerable<string> In(string text)
    {
        var ours = own.Aggregate(text, (rest, theirs) => rest.Replace(theirs, " ", StringComparison.Ordinal));
        return Word()
            .Matches(Literal().Replace(ours, " "))
            .Select(word => word.Value)
            .Where(word => !Allowed.Contains(word));
    }

    /// <summary>A number with an E, or two letters or more. One letter, with or without digits, is a symbol.</summary>
    [GeneratedRegex(
        "[0-9]E[-+][0-9]+|[A-Za-z][A-Za-z0-9]*_[A-Za-z0-9_]+|[A-Za-z]{2}[A-Za-z0-9]*|[a-z][0-9]+[A-Za-z][A-Za-z0-9]*"
    )]
    private static partial Regex Word();

    /// <summary>Hashes, addresses, commands, variables, the numbers of documents and orders, and the parts of their pattern.</summary>
    [GeneratedRegex(
        """
            (?<![A-Za-z0-9_]) [0-9a-f]{10,} (?![A-Za-z0-9_]) | https?://[!-~]+ | calib(\ [a-z]+)+ | CALIB_[A-Z_]+
            | (JD|TZ|JZ|JC|WT)[0-9]{4}[-0-9A-Z]* | \{(seq|year|kind|lab)(:[0-9])?\}
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Literal();
}
