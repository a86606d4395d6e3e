using System.Text.Json;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Ledger;
using Calibration.ServiceDefaults.Replaying;
using Calibration.ServiceDefaults.Store;
using Google.Protobuf;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Services.Tests.Audit;

public sealed class ResultTests
{
    [Fact]
    public void Every_case_recomputes_from_the_form_in_which_it_is_hashed() => Assert.All(LabWork.Cases, name =>
        {
            var record = LabWork.Case(name);

            var (read, result) = (Stored(record), Stored(Evaluator.Evaluate(record)));

            Assert.Equal(record.ToByteString(), read.ToByteString());
            Assert.Empty(ResultReplay.Of(read, result).Differences);
        });

    [Fact]
    public void A_result_differs_in_a_value_or_its_absence_but_not_in_its_last_bit_or_its_version()
    {
        var record = LabWork.Case("jjg59-60mpa-first");

        Assert.Empty(
            Paths(result =>
                (result.Values["a0Cm2"], result.CalculationVersion) = (Math.BitIncrement(result.Values["a0Cm2"]), "0")
            )
        );
        Assert.Equal(["values.a0Cm2"], Paths(result => result.Values["a0Cm2"] *= 1 + 1e-8));
        Assert.Equal(["validUntil"], Paths(result => result.ValidUntil = ""));
        Assert.EndsWith(
            "].value",
            Assert.Single(Paths(result => result.Items.First(item => !item.HasValue).Value = 0)),
            StringComparison.Ordinal
        );

        IEnumerable<string> Paths(Action<Evaluation> edit)
        {
            var recorded = Evaluator.Evaluate(record);
            edit(recorded);
            return ResultReplay.Of(record, recorded).Differences.Select(difference => difference.Path);
        }
    }

    [Fact]
    public void Another_versions_result_may_lack_what_was_added_but_each_of_its_figures_must_hold()
    {
        var record = LabWork.Case("jjg59-60mpa-first");

        Assert.Empty(Paths(result => result.Warnings.Add(new Finding { Id = "dropped" })));
        Assert.Empty(Paths(result => result.Values.Remove("a0Cm2")));
        Assert.Empty(Paths(result => result.Items.RemoveAt(0)));
        Assert.Equal(["values.a0Cm2"], Paths(result => result.Values["a0Cm2"] *= 1 + 1e-8));
        Assert.Equal(["values.gone"], Paths(result => result.Values["gone"] = 0));
        Assert.Equal(["validUntil"], Paths(result => result.ValidUntil = "2099-01-01"));
        Assert.Equal(["items[appearance].outcome"], Paths(result => result.Items[0].Outcome = Item.Types.Outcome.Fail));
        Assert.NotEmpty(Paths(result => result.Points.RemoveAt(result.Points.Count - 1)));

        IEnumerable<string> Paths(Action<Evaluation> edit)
        {
            var recorded = new Evaluation(Evaluator.Evaluate(record)) { CalculationVersion = "0" };
            edit(recorded);
            return ResultReplay.Of(record, recorded).Differences.Select(difference => difference.Path);
        }
    }

    private static T Stored<T>(T message)
        where T : IMessage =>
        JsonSerializer.Deserialize<T>(CanonicalJson.Of(JsonFormatter.Default.Format(message)), EventJson.Options)!;
}
