using System.Text.Json.Nodes;
using Calibration.Contracts.Evaluating;
using Calibration.Records;
using Google.Protobuf;

namespace Calibration.Acquisition.Audit.Replays;

/// <summary>Computes a result again, and holds it against the recorded one.</summary>
internal static class ResultReplay
{
    // Another processor's logarithms and powers may differ in their last bits.
    private const double Tolerance = 1e-9;

    // EventSummaries is no part of a result, nor is the version that gave it.
    private static readonly string[] Ignored = ["message", "messageZh", "calculationVersion"];

    public static ReplayedResult Of(Record record, Evaluation recorded)
    {
        var result = new ReplayedResult { Recorded = recorded };
        try
        {
            result.Recomputed = Evaluator.Evaluate(record);
        }
        catch (RecordException) when (recorded is { Verdict: Verdict.Invalid, Problems: [{ Id: "unusable" }, ..] })
        {
            return result;
        }
        catch (RecordException)
        {
            result.Differences.Add(
                new ResultDifference { Path = "verdict", Recorded = Json(recorded)["verdict"]?.ToJsonString() ?? "" }
            );
            return result;
        }

        // Equals takes an absent number for 0, and the size does not.
        if (!result.Recomputed.Equals(recorded) || result.Recomputed.CalculateSize() != recorded.CalculateSize())
        {
            result.Differences.Add(Differences("", Json(recorded), Json(result.Recomputed)));
        }

        return result;
    }

    private static JsonNode Json(IMessage message) => JsonNode.Parse(StrictJson.ToUtf8(message, indented: false))!;

    private static IEnumerable<ResultDifference> Differences(string path, JsonNode? recorded, JsonNode? recomputed) =>
        (recorded, recomputed) switch
        {
            (JsonObject left, JsonObject right) => left.Concat(right)
                .Select(member => member.Key)
                .Distinct()
                .Except(Ignored)
                .SelectMany(name => Differences(path.Length == 0 ? name : $"{path}.{name}", left[name], right[name])),
            (JsonArray left, JsonArray right) => Enumerable
                .Range(0, Math.Max(left.Count, right.Count))
                .SelectMany(index =>
                    Differences($"{path}[{index}]", left.ElementAtOrDefault(index), right.ElementAtOrDefault(index))
                ),
            (JsonValue left, JsonValue right)
                when left.TryGetValue<double>(out var first)
                    && right.TryGetValue<double>(out var second)
                    && Math.Abs(first - second) <= Tolerance * Math.Abs(first) => [],
            _ when JsonNode.DeepEquals(recorded, recomputed) => [],
            _ =>
            [
                new()
                {
                    Path = path,
                    Recorded = Format(recorded),
                    Recomputed = Format(recomputed),
                },
            ],
        };

    private static string Format(JsonNode? value) => value is null ? "" : Ledger.CanonicalJson.Of(value.ToJsonString());
}
