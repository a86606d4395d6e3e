using System.Globalization;
using Calibration.Contracts.V1;

namespace Calibration.Bench.Runs;

/// <summary>A point of a run, written UP:40, or 2:DOWN:40 with its cycle.</summary>
/// <param name="Stroke">The direction of approach.</param>
/// <param name="Value">The nominal pressure or, for a dual-piston gauge, the nominal load in kg.</param>
/// <param name="Cycle">The cycle, from 1.</param>
public sealed record PointName(Stroke Stroke, decimal Value, int Cycle = 1)
{
    /// <summary>The stroke, in words.</summary>
    internal Metrology.Texts.Text StrokeName => BenchTexts.Get(Stroke == Stroke.Up ? "word.up" : "word.down");

    /// <summary>Reads a name; null if the text is none.</summary>
    public static PointName? Parse(string text) =>
        Numbers.Narrow(text).ToUpperInvariant().Split([':', ' '], StringSplitOptions.RemoveEmptyEntries) switch
        {
            [var stroke, var value] => Of("1", stroke, value),
            [var cycle, var stroke, var value] => Of(cycle, stroke, value),
            _ => null,
        };

    /// <summary>The name, as <see cref="Parse"/> reads it.</summary>
    public override string ToString() =>
        $"{(Cycle == 1 ? "" : $"{Cycle}:")}{Stroke.ToString().ToUpperInvariant()}:{Numbers.Print(Value)}";

    /// <summary>
    /// The values to measure at: those of the record's rows, and those chosen or else the procedure's. A record that has blank
    /// rows, or whose falling stroke has begun, has settled its own.
    /// </summary>
    internal static List<decimal> Values(
        IEnumerable<decimal>? chosen,
        List<(PointName Point, bool Read)> rows,
        IEnumerable<decimal> planned
    ) =>
        [
            .. chosen ?? (rows.Exists(row => !row.Read || row.Point.Stroke == Stroke.Down) ? [] : planned),
            .. rows.Select(row => row.Point.Value),
        ];

    /// <summary>A cycle: up through the values, and down again.</summary>
    internal static List<PointName> UpAndDown(IEnumerable<decimal> values, int cycle = 1)
    {
        var rising = values.Distinct().Order().ToList();
        return
        [
            .. rising.Select(value => new PointName(Stroke.Up, value, cycle)),
            .. Enumerable.Reverse(rising).Select(value => new PointName(Stroke.Down, value, cycle)),
        ];
    }

    private static PointName? Of(string cycle, string stroke, string value) =>
        int.TryParse(cycle, NumberStyles.None, CultureInfo.InvariantCulture, out var number)
        && stroke is "UP" or "DOWN" or "正" or "反"
        && Numbers.Typed(value) is { } nominal
            ? new(stroke is "UP" or "正" ? Stroke.Up : Stroke.Down, nominal, number)
            : null;
}
