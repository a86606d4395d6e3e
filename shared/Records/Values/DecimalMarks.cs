using Calibration.Records.Grids;

namespace Calibration.Records.Values;

/// <summary>What a file's other numbers prove about its decimal mark, which is all that can settle 1,250.</summary>
internal readonly record struct DecimalMarks(int Points, int Commas, bool GroupsByPoint)
{
    public static DecimalMarks Of(IEnumerable<GridCell> numbers)
    {
        var (points, commas, groupsByPoint) = (0, 0, false);
        foreach (var cell in numbers.Where(cell => cell.IsTyped && cell.Text.Length <= Typing.Longest))
        {
            if (
                Numeral.Of(Typing.Fold(cell.Text)) is { IsAmbiguous: false, Exponent: "" } numeral
                && numeral.Plain(numeral.Mark) is not null
            )
            {
                points += numeral.Mark == '.' ? 1 : 0;
                commas += numeral.Mark == ',' ? 1 : 0;
                groupsByPoint |= numeral.Mark == ',' && numeral.Digits.Contains('.', StringComparison.Ordinal);
            }
        }

        return new(points, commas, groupsByPoint);
    }

    /// <summary>A number's decimal mark; null if neither it nor the file settles that.</summary>
    public char? Settle(Numeral numeral) =>
        (numeral.IsAmbiguous, numeral.Mark) switch
        {
            (false, var mark) => mark,
            (_, '.') when Points >= Commas => '.',
            (_, '.') when Points == 0 && GroupsByPoint => ',',
            (_, ',') when Points == 0 && Commas > 0 => ',',
            (_, ',') when Commas == 0 && Points > 0 => '.',
            _ => null,
        };
}
