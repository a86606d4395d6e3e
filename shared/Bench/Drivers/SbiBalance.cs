using System.Text.RegularExpressions;
using Calibration.Bench.Links;

namespace Calibration.Bench.Drivers;

/// <summary>A Sartorius balance that speaks SBI, in lines of 16 or 22 characters.</summary>
public sealed partial class SbiBalance(Wire wire) : IBalance
{
    private readonly TextConversation talk = new(
        wire,
        "\r\n",
        ("\ex2_", line => SerialLine().IsMatch(line)),
        ("\ex1_", line => ModelLine().IsMatch(line) && !StatusLine().IsMatch(line))
    );

    /// <inheritdoc/>
    public Identity Connect()
    {
        var (serial, model) = talk.Greet();
        return new(
            "Sartorius",
            ModelLine().Match(model).Groups["model"].Value,
            SerialLine().Match(serial).Groups["serial"].Value,
            $"{model}; {serial}"
        );
    }

    /// <summary>Prints one reading. By its menu, the balance may wait for stability first.</summary>
    public Measured? ReadMass() => talk.Ask("\eP", Weight, TimeSpan.FromSeconds(10));

    /// <summary>Tares and zeroes. This is not acknowledged, so only a reading shows that it worked.</summary>
    public void Zero() => talk.Tell("\eT");

    private static Measured? Weight(string line)
    {
        if (StatusLine().IsMatch(line))
        {
            throw line.Has("High") || line.Has("Low") ? Reply.NotAReading(line) : Reply.Refused(line);
        }

        // The length is exact, so that the tail of a line is never taken for a smaller weight. Only net and gross are weights.
        var columns = line.Length == 20 && line[..6].TrimEnd() is "N" or "G" or "G#" ? line[6..] : line;
        if (
            columns.Length != 14
            || columns[0] is not ('+' or '-' or ' ')
            || !columns[1..11].All(letter => char.IsAsciiDigit(letter) || letter is '.' or ' ')
        )
        {
            throw Reply.Garbled(line);
        }

        // The sign stands apart from the digits, and a blank unit means "not stable".
        var value = Reply.Number(columns[1..11], line) * (columns[0] == '-' ? -1 : 1);
        return columns[11..].Trim() is { Length: > 0 } unit ? WireUnits.Mass(value, unit, line) : null;
    }

    [GeneratedRegex(@"^ *(Stat|High|Low|Cal\.|(APP\.|DIS\.|PRT\.)?ERR|OFF)", RegexOptions.IgnoreCase)]
    private static partial Regex StatusLine();

    [GeneratedRegex(@"^ *(Ser[A-Za-z.]* *)?(?<serial>[0-9]{6,}) *$")]
    private static partial Regex SerialLine();

    [GeneratedRegex(@"^ *(Model +)?(?!Ser[N.])(?<model>[A-Za-z]{2}[^ ]*( [^ ]+)?) *$")]
    private static partial Regex ModelLine();
}
