using Calibration.Contracts.Definitions;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Metrology.Tests.Evaluating;

namespace Calibration.Metrology.Tests.Definitions;

/// <summary>Formulas, on the tutorial's example. At 500 kPa it reads 499.9 up and 500.3 down, and 501.2 and 501.6 as found.</summary>
public class FormulaTests
{
    [Theory]
    [InlineData("1 / 4", 0.25)]
    [InlineData("2 + 3 * 4 - 6 / 2 / 3", 13.0)]
    [InlineData("2 - -3 * -(1 + 1)", -4.0)]
    [InlineData("if(0.1 + 0.2 = 0.3, 1, 0)", 1.0)]
    [InlineData("if(1 / 3 * 3 >= 1, 1, 0)", 1.0)]
    [InlineData("IF(AND(class > 0.1, OR(isFirst, class <> 0.5)), 7, 8)", 7.0)]
    [InlineData("0.05 % * span + 1 bar", 100.5)]
    [InlineData("1 kgf/cm2", 98.0665)]
    [InlineData("sqrt(3 kPa * 3 kPa + 4000 Pa * 4 kPa)", 5.0)]
    [InlineData("mean(indication)", 500.1)]
    [InlineData("min(indication, 600 kPa)", 499.9)]
    [InlineData("count(indication) + count(up)", 3.0)]
    [InlineData("stdev(1, 3, 5)", 2.0)]
    [InlineData("max(atZero(down))", 0.1)]
    [InlineData("asFound(mean) - mean", 1.3)]
    [InlineData("previousError", 0.4)]
    [InlineData("barometer", 101.325)]
    [InlineData("if(given(division), division, resolution)", 0.1)]
    [InlineData("max(none, -2)", -2.0)]
    [InlineData("none + span", null)]
    [InlineData("stdev(up)", null)]
    public void A_formula_gives_its_value(string formula, double? expected)
    {
        var values = Drafts.Evaluate(WithColumn(formula)).Points[2].Values;

        Assert.Equal(expected, values.TryGetValue("trial", out var value) ? value : null);
    }

    [Theory]
    [InlineData("span / pressure", "line {0} of the definition divides by zero at 0 kPa")]
    [InlineData("sqrt(0.1 - class)", "line {0} of the definition gives a number that is too large, or the root")]
    [InlineData(
        "class * 9999999999999999999999 * 9999999999",
        "line {0} of the definition gives a number that is too large"
    )]
    [InlineData("statedMpe", "instrument.mpe: is required")]
    [InlineData("division", "indicator.division: is required")]
    public void What_cannot_be_worked_out_makes_the_record_unusable(string formula, string cause)
    {
        var text = WithColumn(formula);
        var expected = cause.Replace("{0}", $"{text.LineOf("trial:")}", StringComparison.Ordinal);

        Assert.Contains(
            expected,
            Assert.Throws<RecordException>(() => Drafts.Evaluate(text)).Message,
            StringComparison.Ordinal
        );
        Assert.Contains(
            expected,
            Assert.Single(DefinitionFile.Check(text).Mistakes).Cause.English,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_formula_that_is_used_twice_is_worked_out_once()
    {
        var doublings = Enumerable.Range(1, 40).Select(step => $"\n  a{step}: a{step - 1} + a{step - 1}");

        var result = Drafts.Evaluate(WithColumn("a40 / a0\n  a0: class" + string.Concat(doublings)));

        Assert.Equal(Math.Pow(2, 40), result.Points[0].Values["trial"]);
    }

    [Fact]
    public void Too_much_work_is_refused()
    {
        var sum = string.Join('+', Enumerable.Repeat("up", 90));
        var terms = Enumerable.Range(0, 60).ToList();
        var formulas = $"max({string.Join(',', terms.Select(term => $"a{term}"))})";
        var record = Drafts.Example(WithColumn(formulas + string.Concat(terms.Select(term => $"\n  a{term}: {sum}"))));
        record.Exact(2, [.. Enumerable.Range(0, 101).Select(step => 10.0 * step)]);

        Assert.Contains(
            "over 250000 steps",
            Assert.Single(Evaluator.Faults(record)).ToString(),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData(20, Verdict.Pass)]
    [InlineData(19.9, Verdict.Fail)]
    public void A_measurement_brings_its_own_unit_and_may_have_a_least_value(double measured, Verdict verdict)
    {
        var text = Drafts
            .Tutorial.Edit("measurements:\n", "measurements:\n  r: { en: R, zh: 绝缘电阻, unit: MΩ }\n")
            .Edit(
                "items:\n",
                "items:\n  insulation: { en: R, zh: 绝缘电阻, clause: 5.10, value: r, atLeast: 20 MΩ }\n"
            );
        var record = Drafts.Example(text);
        record.Indicator.Measurements.Add(new Indicator.Types.Measurement { Id = "r", Value = measured });

        var result = Evaluator.Evaluate(record);

        var item = result.Item("insulation");
        Assert.Equal(
            (verdict, measured, 20, "MΩ", "5.10", true),
            (result.Verdict, item.Value, item.Limit, item.Unit, item.Clause, item.LimitIsMinimum)
        );
    }

    [Fact]
    public void An_item_is_reported_in_the_unit_that_it_asks_for()
    {
        var text = Drafts.Tutorial.Edit(
            "value: zeroDrift\n    limit: mpe / 2",
            "value: zeroDrift / span\n    limit: 0.1 %\n    unit: \"%\""
        );

        var item = Drafts.Evaluate(text).Item("zero_drift");

        Assert.Equal((0.03, 0.1, "%"), (item.Value, item.Limit, item.Unit));
    }

    [Fact]
    public void A_text_stays_text()
    {
        const string name = "{0} {x} <b>&amp; =1+1 %s";
        var text = Drafts.Tutorial.Edit("en: Appearance", $"en: \"{name}\"");

        var problem = Assert.Single(Drafts.Evaluate(text, "~.checks=").Problems);
        var mistake = Assert.Single(DefinitionFile.Read(text.Edit("  preloads:", "  \"{1}{x}\":")).Mistakes);

        Assert.Contains(name, problem.Message, StringComparison.Ordinal);
        Assert.Contains("{1}{x}", mistake.ToString(), StringComparison.Ordinal);
    }

    private static string WithColumn(string formula) =>
        Drafts
            .Tutorial.Edit("formulas:\n", $"formulas:\n  trial: {formula}\n")
            .Edit("columns:\n", "columns:\n  trial: { en: Trial, zh: 试算 }\n");
}
