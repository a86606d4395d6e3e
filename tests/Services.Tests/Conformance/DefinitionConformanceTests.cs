using Calibration.Bench.CrossFloats;
using Calibration.Bench.Runs;
using Calibration.Bench.Setup;
using Calibration.Bench.Simulators;
using Calibration.Bench.Spooling;
using Calibration.Contracts.Benches;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using Calibration.Records;
using Calibration.Scheduling.Instruments;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Services.Tests.Conformance;

/// <summary>Each procedure's example, through all that needs no server.</summary>
public sealed class DefinitionConformanceTests
{
    public static TheoryData<string> Ids => Candidates.Ids();

    [Theory]
    [MemberData(nameof(Ids))]
    public void Its_example_is_beyond_reproach_and_was_planned(string id)
    {
        var example = Candidates.Example(id);

        var result = Evaluator.Evaluate(example);
        var plan = Planner.Plan(example, example.Standard);

        Assert.Equal(Procedures.Of(example).IsCalibration ? Verdict.Calibrated : Verdict.Pass, result.Verdict);
        Assert.Empty(result.Warnings);
        Assert.Empty(plan.Problems);
        Assert.Empty(Assert.Single(plan.Standards).Findings);
        Assert.Empty(result.Items.Select(item => item.Id).Except(plan.Items.Select(item => item.Id)));
    }

    [Theory]
    [MemberData(nameof(Ids))]
    public void A_workbook_and_a_csv_file_give_the_same_result_in_both_languages(string id)
    {
        var example = Candidates.Example(id);
        foreach (var (format, name) in new[] { (RecordFormat.Xlsx, "a.xlsx"), (RecordFormat.Csv, "a.csv") })
        {
            foreach (var language in Enum.GetValues<Language>())
            {
                var read = RecordFile.Read(RecordFile.Write(example, format, language), name);

                Assert.Equal(Evaluator.Evaluate(example), Evaluator.Evaluate(read));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Ids))]
    public void A_standard_that_read_high_moves_its_numbers_and_ends_its_pass(string id)
    {
        var example = Candidates.Example(id);

        var before = Evaluator.Evaluate(example);
        var after = Evaluator.Evaluate(Recomputation.WithStandard(example, new() { ErrorPercent = 4 }));

        Assert.NotEqual(Verdict.Pass, after.Verdict);
        Assert.NotEmpty(after.Points);
        Assert.NotEqual(before.Points, after.Points);
    }

    [Theory]
    [MemberData(nameof(Ids))]
    public void Two_results_give_a_named_trend(string id)
    {
        var example = Candidates.Example(id);
        var result = Evaluator.Evaluate(example);
        var results = new[] { "2025-03-12", "2026-03-12" }.Select(date => new InstrumentResult
        {
            Id = date,
            Date = date,
            Verdict = result.Verdict,
            Values = { result.Values },
        });

        var trend = Drift.Of(
            new()
            {
                Details = new() { Procedure = id, Device = example.Instrument },
                Results = { results },
            },
            example.Definition
        );

        Assert.Equal((2, true, 0), (trend.Points.Count, trend.HasSlopePerYear, trend.SlopePerYear));
        Assert.NotEqual(trend.ValueName, trend.LabelZh);
    }

    [Theory]
    [MemberData(nameof(Ids))]
    public void The_bench_takes_its_readings_or_says_that_it_does_not(string id)
    {
        var record = Candidates.Example(id);
        var method = Procedures.Of(record).Bench;
        (method as SeriesMethod)?.ClearRows(record);
        CrossFloatGuide.ClearBalances(record);
        using var folder = new TestFolder();
        using var bench = new SimulatedBench(record);
        using var rig = new Rig(bench.File with { Room = null }, bench.Clock, simulated: true);
        using var spool = new Spool(Spool.PathOf(folder.Root, "run"));
        spool.Know(record);

        var run = BenchRun.Run(rig, spool, new SimulatedOperator(record, bench, new Nobody()), new(), default);

        Assert.True(run.Finished == (method != BenchMethod.None), run.Fault?.Message);
        var result = Evaluator.Evaluate(spool.Content.Record()!);
        Assert.Empty(result.Problems);
        Assert.NotEmpty(result.Points);
    }

    private sealed class Nobody : IOperator
    {
        public void Show(string id, Text text) { }

        public string? Ask(Question question, Action meanwhile) => null;
    }
}
