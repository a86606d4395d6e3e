using System.Globalization;
using System.Text.RegularExpressions;

namespace Calibration.Documents.Tests;

/// <summary>A Chinese document as its reader sees it: lines, and the numbers in them.</summary>
internal sealed partial class Printed(byte[] pdf)
{
    public string[] Lines { get; } = Poppler.Text(pdf, "-layout").Split('\n', '\f');

    /// <summary>The numbers of a text, each with the decimals that it was printed to.</summary>
    public static decimal[] Numbers(string text) =>
        [
            .. Number()
                .Matches(text)
                .Select(match =>
                    decimal.Parse(
                        match.Groups[1].Value
                            + (
                                match.Groups[2].Success
                                    ? "e-"
                                        + string.Concat(
                                            match
                                                .Groups[2]
                                                .Value.Select(digit =>
                                                    "⁰¹²³⁴⁵⁶⁷⁸⁹".IndexOf(digit, StringComparison.Ordinal)
                                                )
                                        )
                                    : ""
                            ),
                        NumberStyles.Float,
                        CultureInfo.InvariantCulture
                    )
                ),
        ];

    /// <summary>True if a printed number is the expected one, rounded to its own last place.</summary>
    public static bool Rounds(decimal expected, decimal printed) =>
        Math.Abs(printed - expected) <= 0.5001m * LastPlace(printed);

    /// <summary>True if a printed uncertainty is the expected one, rounded up to two significant digits.</summary>
    public static bool RoundsUp(decimal expected, decimal printed) =>
        printed >= expected
        && printed - expected < LastPlace(printed)
        && printed / LastPlace(printed) is >= 10 and < 100;

    /// <summary>The first number after a label.</summary>
    public decimal After(string label)
    {
        var pattern =
            string.Join(" *", Poppler.Squeeze(label).Select(character => Regex.Escape($"{character}")))
            + " +(?=-?[0-9])(.*)";
        return Numbers(
            Assert.Single(Lines.Select(line => Regex.Match(line, pattern)), match => match.Success).Groups[1].Value
        )[0];
    }

    /// <summary>The lines after the one with a heading.</summary>
    public string[] From(string heading) =>
        [.. Lines.SkipWhile(line => !Poppler.Squeeze(line).EndsWith(heading, StringComparison.Ordinal)).Skip(1)];

    private static decimal LastPlace(decimal printed) => new(1, 0, 0, false, printed.Scale);

    [GeneratedRegex(@"(-?[0-9]+(?:\.[0-9]+)?)(?: ?×10 ?⁻([⁰¹²³⁴⁵⁶⁷⁸⁹]+))?")]
    private static partial Regex Number();
}
