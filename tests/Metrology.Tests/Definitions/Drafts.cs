using Calibration.Contracts.Definitions;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Metrology.Tests.Evaluating;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Metrology.Tests.Definitions;

/// <summary>The definitions that we ship, and variations of them.</summary>
internal static class Drafts
{
    public static string Dial => DefinitionTemplates.Text("JJG 52-2013")!;

    public static string Dkd => DefinitionTemplates.Text("DKD-R 6-1")!;

    public static string Tutorial => File.ReadAllText(Checkout.PathOf("examples", "definitions", "digital-gauge.yaml"));

    public static string[] All => [Dial, Dkd, Tutorial];

    /// <summary>A text with the first occurrence of a passage replaced.</summary>
    public static string Edit(this string text, string passage, string replacement)
    {
        var at = text.IndexOf(passage, StringComparison.Ordinal);
        Assert.True(at >= 0, $"There is no '{passage}'.");
        return text[..at] + replacement + text[(at + passage.Length)..];
    }

    public static int LineOf(this string text, string passage) =>
        text[..text.IndexOf(passage, StringComparison.Ordinal)].Count(character => character == '\n') + 1;

    public static Definition Sound(string text)
    {
        var (definition, mistakes) = DefinitionFile.Read(text);
        Assert.Equal("", string.Join('\n', mistakes));
        return definition!;
    }

    /// <summary>A definition's first example, with edits as <see cref="Cases.With"/> takes them.</summary>
    public static Record Example(string text, string edits = "") => Sound(text).Examples[0].Record.With(edits);

    public static Evaluation Evaluate(string text, string edits = "") => Evaluator.Evaluate(Example(text, edits));

    /// <summary>A record whose readings are exact, at these pressures and in this many series.</summary>
    public static Record Exact(this Record record, int series, params double[] pressures)
    {
        record.Indicator.Readings.Clear();
        record.Indicator.AsFound.Clear();
        record.Indicator.Readings.AddRange(
            from number in Enumerable.Range(0, series)
            from pressure in pressures
            select new Indicator.Types.Reading
            {
                Cycle = number / 2 + 1,
                Stroke = number % 2 == 0 ? Stroke.Up : Stroke.Down,
                Pressure = pressure,
                Indication = pressure,
                Untapped = pressure,
            }
        );
        return record;
    }

    public static double[] Column(this Evaluation result, string name) =>
        [.. result.Points.Select(point => point.Values[name])];
}
