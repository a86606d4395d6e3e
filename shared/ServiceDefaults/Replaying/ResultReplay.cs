using System.Text;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;
using Calibration.Ledger;
using Calibration.Metrology.Texts;

namespace Calibration.ServiceDefaults.Replaying;

/// <summary>Computes a result again, and holds it against the recorded one.</summary>
public static class ResultReplay
{
    private const int MostCauses = 3;

    public static bool IsOfThisVersion(this Evaluation result) =>
        result.CalculationVersion == Evaluator.CalculationVersion;

    public static Text ReasonText(this ReplayedResult result) => new(result.Reason, result.ReasonZh);

    /// <summary>What the present version warns of, and the one that gave the recorded result did not.</summary>
    public static IEnumerable<Finding> NewWarnings(this ReplayedResult result) =>
        result.Recomputed?.Warnings.Where(warning => result.Recorded.Warnings.All(old => old.Id != warning.Id)) ?? [];

    public static ReplayedResult Of(Record record, Evaluation recorded)
    {
        var result = new ReplayedResult { Recorded = recorded };
        if (record.Definition is { } pinned)
        {
            (result.DefinitionSha256, result.DefinitionRevision) = (
                Sha256.Hex(Encoding.UTF8.GetBytes(pinned.Text)),
                pinned.Revision
            );
        }

        IReadOnlyList<RecordFault> faults = [];
        try
        {
            result.Recomputed = Evaluator.Evaluate(record);
        }
        catch (RecordException unusable)
        {
            faults = unusable.Faults;
        }

        result.Differences.Add(ResultComparison.Differences(recorded, result.Recomputed));
        if (result.Differences.Count > 0)
        {
            var reason = Explain(record, result, faults);
            (result.Reason, result.ReasonZh) = (reason.English.TrimEnd(), reason.Chinese);
        }

        return result;
    }

    private static Text Explain(Record record, ReplayedResult result, IReadOnlyList<RecordFault> faults)
    {
        if (result.Recomputed is not { } present)
        {
            return Texts.Get(
                "replay.unusable",
                Join(faults.Select(fault => new Text(fault.In(Language.English), fault.In(Language.Chinese))))
            );
        }

        if (present.Verdict == result.Recorded.Verdict)
        {
            var first = result.Differences[0];
            return Texts.Get(
                "replay.figures",
                result.Differences.Count,
                first.Path,
                OrDash(first.Recorded),
                OrDash(first.Recomputed)
            );
        }

        var procedure = Procedures.Of(record);
        var causes =
            present.Verdict == Verdict.Invalid
                ? present.Problems.Select(problem => new Text(problem.Message, problem.MessageZh))
                : present
                    .Items.Where(item => item.Outcome == Item.Types.Outcome.Fail)
                    .Select(item => Texts.Get("replay.item", procedure.ItemName(item.Id)));
        return Texts.Get(
            "replay.verdict",
            Glossary.Verdict(result.Recorded.Verdict),
            Glossary.Verdict(present.Verdict),
            Join(causes)
        );
    }

    private static string OrDash(string json) => json.Length > 0 ? json : "-";

    private static Text Join(IEnumerable<Text> causes)
    {
        var shown = causes.Take(MostCauses).ToList();
        return new(
            string.Join(' ', shown.Select(cause => cause.English)),
            string.Concat(shown.Select(cause => cause.Chinese))
        );
    }
}
