using System.CommandLine;
using System.Globalization;
using Calibration.Contracts.Evaluating;
using Calibration.Metrology.Texts;

namespace Calibration.Cli.Calculating;

/// <summary>
/// An option whose value is a number. It is read here and not by the parser, which would take "9,8" for 98, and would refuse a
/// bad number with exit status 1, which is that of a failed instrument.
/// </summary>
internal sealed class NumberOption : Option<string>
{
    private static readonly TextCatalog Texts = new(typeof(NumberOption).Assembly);

    public NumberOption(string name, string unit, string description)
        : base(name) => (HelpName, Description) = (unit, description);

    public static double Parse(string name, string text)
    {
        var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
        if (!isNumber || !double.IsFinite(number))
        {
            throw Refusal(name, "calculating.not_number", text);
        }

        return number;
    }

    public static RecordException Refusal(string name, string key, params object?[] arguments) =>
        new(new RecordFault(name, Texts.Get(key, arguments)));

    /// <summary>Hands on the value, if the option was given.</summary>
    public void IfGiven(ParseResult line, Action<double> take)
    {
        if (line.GetValue(this) is { } text)
        {
            take(Parse(Name, text));
        }
    }

    /// <summary>A whole number, which may be written as 1e7; null if the option was not given.</summary>
    public ulong? Whole(ParseResult line, ulong least = 0) =>
        line.GetValue(this) switch
        {
            null => null,
            var text
                when ulong.TryParse(
                    text,
                    NumberStyles.AllowExponent | NumberStyles.AllowDecimalPoint,
                    CultureInfo.InvariantCulture,
                    out var number
                )
                    && number >= least => number,
            var text => throw Refusal(Name, "calculating.not_whole", text, least),
        };
}
