using System.Globalization;
using System.Text.RegularExpressions;
using Kind = Calibration.Contracts.V1.Document.Types.Kind;

namespace Calibration.Certification.Numbers;

/// <summary>The text on each side of a document's count, and the least number of its digits.</summary>
internal sealed partial record NumberPattern(string Before, int Digits, string After)
{
    /// <summary>With the lab in it, so that two labs of an institute do not issue the same number.</summary>
    public const string Default = "{kind}{year}-{lab}-{seq:5}";

    public const int LongestPattern = 60;

    /// <summary>The default for an empty text; null for one that has not exactly one count, or has another name in braces.</summary>
    public static NumberPattern? Parse(string text) =>
        Shape().Match(text.Length == 0 ? Default : text) is { Success: true } match
        && text.Length <= LongestPattern
        && text == text.Trim()
            ? new(
                match.Groups["before"].Value,
                match.Groups["digits"].Success ? match.Groups["digits"].Value[0] - '0' : 1,
                match.Groups["after"].Value
            )
            : null;

    /// <summary>The pattern with all but the count filled in. It names a series.</summary>
    public NumberPattern For(Kind kind, DateOnly issue, string labId)
    {
        return this with { Before = Fill(Before), After = Fill(After) };

        string Fill(string text) =>
            text.Replace("{year}", issue.Year.ToString(CultureInfo.InvariantCulture), StringComparison.Ordinal)
                .Replace("{lab}", labId[^4..].ToUpperInvariant(), StringComparison.Ordinal)
                .Replace(
                    "{kind}",
                    kind switch
                    {
                        Kind.Certificate => "JD",
                        Kind.Notice => "TZ",
                        Kind.CalibrationCertificate => "JZ",
                        _ => "JC",
                    },
                    StringComparison.Ordinal
                );
    }

    public string Number(long count) =>
        Before + count.ToString(CultureInfo.InvariantCulture).PadLeft(Digits, '0') + After;

    [GeneratedRegex(
        @"\A(?<before>(?:[^{}\p{C}]|\{(?:year|kind|lab)\})*)\{seq(?::(?<digits>[1-9]))?\}(?<after>(?:[^{}\p{C}]|\{(?:year|kind|lab)\})*)\z"
    )]
    private static partial Regex Shape();
}
