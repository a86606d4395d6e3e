using System.Text.RegularExpressions;

namespace Calibration.Records.Values;

/// <summary>A typed number, taken apart. Its digits still have their spaces, points and commas.</summary>
internal sealed partial record Numeral(string Sign, string Digits, string Exponent, string Unit)
{
    /// <summary>Whether the one mark could be a decimal mark or a thousands separator, as in 1,250.</summary>
    public bool IsAmbiguous => Exponent.Length == 0 && Doubtful().IsMatch(Digits);

    /// <summary>The decimal mark that the digits have by their shape alone; a space if they are a whole number without marks.</summary>
    public char Mark =>
        (Digits.Count('.'), Digits.Count(',')) switch
        {
            (0, 0) => ' ',
            (> 1, 0) => ',',
            (0, > 1) => '.',
            _ => Digits[Digits.LastIndexOfAny(['.', ','])],
        };

    public static Numeral? Of(string folded) =>
        folded.Length <= Typing.Longest && Shape().Match(folded) is { Success: true } match
            ? new(
                match.Groups["sign"].Value,
                match.Groups["digits"].Value,
                match.Groups["exponent"].Value,
                match.Groups["unit"].Value
            )
            : null;

    /// <summary>The number as a program writes it, given its decimal mark; null unless any groups are groups of three.</summary>
    public string? Plain(char mark)
    {
        var parts = mark == ' ' ? [Digits] : Digits.Split(mark);
        var (whole, fraction) = (parts[0], parts.Length > 1 ? parts[1] : "");
        if (
            parts.Length > 2
            || whole.Length + fraction.Length == 0
            || !Whole().IsMatch(whole)
            || !Fraction().IsMatch(fraction)
        )
        {
            return null;
        }

        var digits =
            string.Concat(whole.Where(char.IsAsciiDigit)) + "." + string.Concat(fraction.Where(char.IsAsciiDigit));
        return $"{Sign}0{digits}e{(Exponent.Length == 0 ? "0" : Exponent)}";
    }

    [GeneratedRegex(
        @"^(?<sign>[+-]?) ?(?<digits>[0-9.,]([0-9., ]*[0-9.,])?)([eE](?<exponent>[+-]?[0-9]{1,3})"
            + @"| ?[×xX*] ?10\^(?<exponent>[+-]?[0-9]{1,3}))? ?(?<unit>.*)$"
    )]
    private static partial Regex Shape();

    [GeneratedRegex("^[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex Doubtful();

    [GeneratedRegex(@"^([0-9]*|[1-9][0-9]{0,2}(?<by>[., ])[0-9]{3}(\k<by>[0-9]{3})*)$")]
    private static partial Regex Whole();

    [GeneratedRegex("^([0-9]*|([0-9]{3} )+[0-9]{1,4})$")]
    private static partial Regex Fraction();
}
