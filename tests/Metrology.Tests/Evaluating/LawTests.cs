using System.Collections;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;
using CsCheck;
using Google.Protobuf;

namespace Calibration.Metrology.Tests.Evaluating;

/// <summary>What must hold of any record.</summary>
public class LawTests
{
    private const string Seed = "0N0XIzNsQ0O2";

    public static TheoryData<string> Usable => [.. Cases.Usable];

    [Fact]
    public void A_cross_float_from_the_exact_force_balance_recovers_A0_and_lambda()
    {
        var gauges = Gen.Select(
            Gen.Int[0, 7].Select(row => new[] { 0.6, 6, 25, 60, 100, 160, 250, 500 }[row]),
            Gen.Double[0.02, 1],
            Gen.Double[-2e-6, 4e-6],
            Gen.Bool,
            Gen.Double[0.02, 1],
            Gen.Double[-0.2, 0.2],
            Gen.Double[-0.05, 0.05],
            (upper, area, lambda, direct, standardArea, height, warming) =>
                new SimulatedGauge(upper, 0.02, area, upper >= 25 ? lambda : 0)
                {
                    Direct = direct,
                    StandardA0Cm2 = standardArea,
                    HeightM = height,
                    WarmingC = warming,
                }
        );
        var random = PCG.Parse(Seed);
        for (var trial = 0; trial < 500; trial++)
        {
            var gauge = gauges.Generate(random, null, out _);
            var result = Evaluator.Evaluate(gauge.Record());

            // The formulas are of first order in the head, the warming and the meniscus. What they drop is a hundredth of the tightest limit.
            Assert.True(Math.Abs(result.Values["a0Cm2"] / gauge.A0Cm2 - 1) < 1e-7, gauge.ToString());
            Assert.True(
                Math.Abs(result.Values.GetValueOrDefault("lambdaPerMpa") - gauge.LambdaPerMpa) * gauge.UpperMpa < 1e-7,
                gauge.ToString()
            );
            Assert.Equal("missing_item", result.Problems.Ids());
        }
    }

    [Theory]
    [MemberData(nameof(Usable))]
    public void The_order_of_points_changes_nothing(string name)
    {
        var (record, random) = (Cases.Load(name), PCG.Parse(Seed));
        var expected = Evaluator.Evaluate(record);
        for (var trial = 0; trial < 3; trial++)
        {
            Visit(record, (message, field) =>
            {
                if (field.Accessor.GetValue(message) is IList { Count: > 1 } list && field.JsonName != "spans")
                {
                    var shuffled = Gen.Shuffle(list.Cast<object>().ToArray()).Generate(random, null, out _);
                    list.Clear();
                    shuffled.ToList().ForEach(element => list.Add(element));
                }
            });
            AssertSame(expected, Evaluator.Evaluate(record), 1);
        }
    }

    [Theory]
    [MemberData(nameof(Usable))]
    public void The_unit_of_pressure_changes_nothing(string name)
    {
        var original = Cases.Load(name);
        var expected = Evaluator.Evaluate(original);
        foreach (var (unit, standardUnit) in new[] { ("Pa", "MPa"), ("kPa", "Pa"), ("MPa", "kPa"), ("bar", "hPa") })
        {
            var record = original.Clone();
            var factor = Convert(record.Instrument, unit);
            Convert(record.Standard, standardUnit);
            Visit(record, (message, field) =>
            {
                var value = field.Accessor.GetValue(message);
                if (FieldUnits.SourceOf(field) == UnitSource.InstrumentRange && value is IList<double> list)
                {
                    list.Index().ToList().ForEach(entry => list[entry.Index] = Times(entry.Item, factor));
                }
                else if (FieldUnits.SourceOf(field) == UnitSource.InstrumentRange && field.Accessor.HasValue(message))
                {
                    field.Accessor.SetValue(message, Times((double)value, factor));
                }
            });
            AssertSame(expected, Evaluator.Evaluate(record), (double)factor);
        }
    }

    /// <summary>Calls an action for each field of a message and of the messages within it.</summary>
    internal static void Visit(IMessage message, Action<IMessage, Google.Protobuf.Reflection.FieldDescriptor> action)
    {
        foreach (var field in message.Descriptor.Fields.InDeclarationOrder())
        {
            action(message, field);
            var value = field.Accessor.GetValue(message);
            (value as IList ?? new[] { value }).OfType<IMessage>().ToList().ForEach(inner => Visit(inner, action));
        }
    }

    private static double Times(double value, decimal factor) => Rounding.ToDouble(Rounding.ToDecimal(value) * factor);

    private static decimal Convert(Device? device, string unit)
    {
        if (device is null)
        {
            return 1;
        }

        var factor = PressureUnit.Find(device.Range.Unit)!.ConvertTo(PressureUnit.Find(unit)!, 1);
        device.Range = new()
        {
            Lower = Times(device.Range.Lower, factor),
            Upper = Times(device.Range.Upper, factor),
            Unit = unit,
        };
        if (device.Mpe is { HasAbsolute: true } mpe)
        {
            mpe.Absolute = Times(mpe.Absolute, factor);
        }

        return factor;
    }

    private static void AssertSame(Evaluation expected, Evaluation actual, double factor)
    {
        Assert.Equal(
            (expected.Verdict, expected.Problems.Ids(), expected.Warnings.Ids()),
            (actual.Verdict, actual.Problems.Ids(), actual.Warnings.Ids())
        );
        Assert.Equal(
            expected.Items.Select(item => (item.Id, item.Outcome)),
            actual.Items.Select(item => (item.Id, item.Outcome))
        );
        Assert.All(expected.Values, value => Cases.AssertClose(value.Value, actual.Values[value.Key], 1e-9));
        Assert.All(expected.Items.Zip(actual.Items), pair =>
        {
            var scale =
                PressureUnit.Find(pair.Second.Unit) is not null && pair.First.Unit != pair.Second.Unit ? factor : 1;
            Cases.AssertClose(pair.First.Value * scale, pair.Second.Value, 1e-9);
            Cases.AssertClose(pair.First.Limit * scale, pair.Second.Limit, 0);
        });
    }
}
