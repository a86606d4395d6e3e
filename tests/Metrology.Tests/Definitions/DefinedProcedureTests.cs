using System.Text.RegularExpressions;
using Calibration.Contracts.Definitions;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Metrology.Tests.Evaluating;

namespace Calibration.Metrology.Tests.Definitions;

/// <summary>What any definition gives a record, shown mostly on the tutorial's.</summary>
public partial class DefinedProcedureTests
{
    private static string Page => File.ReadAllText(Checkout.PathOf("docs", "definition-tutorial.md"));

    [Fact]
    public void Each_shipped_definition_passes_its_examples_and_the_first_is_beyond_reproach() =>
        Assert.All(Drafts.All, text =>
        {
            Assert.Equal("", string.Join('\n', DefinitionFile.Check(text).Mistakes));
            Assert.Empty(Drafts.Evaluate(text).Warnings);
        });

    [Fact]
    public void A_template_has_its_id_and_says_that_it_is_second_hand() => Assert.All(DefinitionTemplates.Ids, id =>
        {
            var template = Drafts.Sound(DefinitionTemplates.Text(id)!);
            Assert.Equal(id, template.Id);
            Assert.Contains("second-hand", template.About!.English, StringComparison.Ordinal);
        });

    [Fact]
    public void The_tutorials_blocks_make_the_example_file() =>
        Assert.Equal(Drafts.Tutorial, string.Join('\n', Block().Matches(Page).Select(block => block.Groups[1].Value)));

    [Fact]
    public void A_pinned_definition_must_match_its_hash_and_the_records_procedure()
    {
        var (changed, other, broken) = (
            Drafts.Example(Drafts.Tutorial),
            Drafts.Example(Drafts.Tutorial),
            Drafts.Example(Drafts.Tutorial)
        );
        changed.Definition.Text = Drafts.Tutorial.Edit("mpe / 2", "mpe");
        other.Procedure = "JJG 52-2013";
        broken.Definition = DefinitionFile.Pin(Drafts.Tutorial.Edit("mpe / 2", "0.5"));

        Assert.Equal(
            ["definition.sha256", "procedure", "definition.text"],
            new[] { changed, other, broken }.Select(record => Assert.Single(Evaluator.Faults(record)).Field)
        );
    }

    [Fact]
    public void A_definition_is_compiled_once() =>
        Assert.Same(Procedures.Of(Drafts.Example(Drafts.Dkd)), Procedures.Of(Drafts.Example(Drafts.Dkd)));

    [Theory]
    [InlineData(2, "points")]
    [InlineData(3, "points")]
    [InlineData(4, "")]
    public void A_finer_class_takes_two_cycles(int series, string problems)
    {
        var record = Drafts.Example(Drafts.Tutorial, "instrument.accuracyClass=0.05; standard.mpe.percentOfSpan=0.01");

        var result = Evaluator.Evaluate(record.Exact(series, 0, 125, 250, 375, 500, 625, 750, 875, 1000));

        Assert.Equal(problems, result.Problems.Ids());
    }

    [Fact]
    public void Readings_before_an_adjustment_are_reported_and_not_judged()
    {
        var result = Drafts.Evaluate(Drafts.Tutorial);

        Assert.Equal((Verdict.Pass, "2027-03-11"), (result.Verdict, result.ValidUntil));
        Assert.Equal((2.6, true), (result.AsFoundPoints[4].Values["meanError"], result.AsFoundPoints[4].BeyondLimit));
        Assert.Equal((20, 130), (result.Values["errorPercentOfMpe"], result.Values["asFoundPercentOfMpe"]));
    }

    [Theory]
    [InlineData("~.previous[1].meanError=0.5", Verdict.Fail, 2.1)]
    [InlineData("~.asFound=", Verdict.Pass, 0.7)]
    [InlineData("~.previous=", Verdict.Pass, null)]
    public void Stability_sets_the_gauge_as_it_came_against_its_last_certificate(
        string edits,
        Verdict verdict,
        double? change
    )
    {
        var result = Drafts.Evaluate(Drafts.Tutorial, edits);

        Assert.Equal(
            (verdict, change),
            (result.Verdict, result.Items.SingleOrDefault(item => item.Id == "stability")?.Value)
        );
    }

    [Fact]
    public void A_result_becomes_the_next_records_previous_one()
    {
        var record = Drafts.Example(Drafts.Tutorial, "~.previous=");

        var next = Procedures.Of(record).WithPreviousResult(record, Evaluator.Evaluate(record));

        Assert.Equal([0.05, 0.05, 0.1, 0.25, 0.2], next.Indicator.Previous.Select(point => point.MeanError));
        Assert.Equal(Verdict.Fail, Evaluator.Evaluate(next).Verdict);
    }

    [Theory]
    [InlineData("~.measurements[4]=", Verdict.Invalid)]
    [InlineData("~.measurements[4]=; ~.measurements[1].value=1.1", Verdict.Fail)]
    [InlineData("~.measurements=; kind='IN_SERVICE'", Verdict.Pass)]
    public void An_item_that_was_measured_in_part_can_fail_but_not_pass(string edits, Verdict verdict) =>
        Assert.Equal(verdict, Drafts.Evaluate(Drafts.Tutorial, edits).Verdict);

    [Fact]
    public void An_item_whose_limit_is_a_dash_does_not_apply()
    {
        var text = Drafts.Tutorial.Edit("limit: mpe / 2", "limit: if(class <= 0.05, mpe / 2, none)");

        Assert.Equal(Verdict.Pass, Drafts.Evaluate(text, "~.measurements=").Verdict);
        Assert.DoesNotContain(Planner.Plan(Drafts.Example(text)).Items, item => item.Id == "zero_drift");
    }

    [Fact]
    public void A_limit_that_the_record_must_give_is_never_passed_over()
    {
        var text = Drafts.Tutorial.Edit("limit: mpe / 2", "limit: statedMpe / 2");

        Assert.Equal("instrument.mpe", Assert.Single(Evaluator.Faults(Drafts.Example(text))).Field);
        Assert.Equal(Verdict.Fail, Drafts.Evaluate(text, "instrument.mpe={'absolute':0.5}").Verdict);
    }

    [Fact]
    public void An_error_within_its_uncertainty_of_the_limit_is_warned_of() =>
        Assert.Equal("near_limit", Drafts.Evaluate(Drafts.Tutorial, "~.readings[4].indication=1001.9").Warnings.Ids());

    [Fact]
    public void A_recall_moves_the_errors()
    {
        var recalled = Recomputation.WithStandard(Drafts.Example(Drafts.Dial), new() { ErrorPercent = 5 });

        Assert.Equal(Verdict.Fail, Evaluator.Evaluate(recalled).Verdict);
    }

    [Fact]
    public void A_plans_skeleton_previews_as_unfinished() => Assert.All(Drafts.All, text =>
        {
            var preview = Evaluator.Preview(Planner.Plan(Drafts.Example(text, "~=")).Skeleton);
            Assert.Equal((Verdict.Unspecified, ""), (preview.Verdict, preview.Problems.Ids()));
            Assert.NotEmpty(preview.Missing);
        });

    [GeneratedRegex("```yaml\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Block();
}
