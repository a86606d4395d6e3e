using System.Text.Json.Nodes;
using Calibration.Contracts.V1;
using Calibration.Ledger;
using Calibration.Records;

namespace Calibration.ServiceDefaults.Replaying;

/// <summary>
/// Where two results of one record differ. Under one version of the calculation they must agree in all but wording.
/// Under two, the recorded verdict and figures must hold, and the later result may say more.
/// </summary>
internal sealed class ResultComparison(bool sameVersion)
{
    // Another processor's logarithms and powers may differ in their last bits.
    private const double Tolerance = 1e-9;

    private static readonly string[] Wording = ["message", "messageZh", "calculationVersion"];

    private static readonly string[] AllButFigures = [.. Wording, "warnings", "problems", "untested", "clause", "note"];

    /// <param name="recomputed">Null if the record is not usable.</param>
    public static IEnumerable<ResultDifference> Differences(Evaluation recorded, Evaluation? recomputed)
    {
        // Equals takes an absent number for 0, and the size does not.
        var identical = recorded.Equals(recomputed) && recorded.CalculateSize() == recomputed.CalculateSize();
        if (identical || IsStillStopped(recorded, recomputed))
        {
            return [];
        }

        var before = Json(recorded);
        return recomputed is null
            ? [new() { Path = "verdict", Recorded = Format(before["verdict"]) }]
            : new ResultComparison(recorded.IsOfThisVersion()).Below("", before, Json(recomputed));
    }

    // A record that was stopped certifies no figure. It is enough that another version stops it too.
    private static bool IsStillStopped(Evaluation recorded, Evaluation? recomputed) =>
        (recorded, recomputed) switch
        {
            ({ Verdict: Verdict.Invalid, Problems: [{ Id: "unusable" }, ..] }, null) => true,
            ({ Verdict: Verdict.Invalid }, null or { Verdict: Verdict.Invalid }) => !recorded.IsOfThisVersion(),
            _ => false,
        };

    private static JsonNode Json(Evaluation result) => JsonNode.Parse(StrictJson.ToUtf8(result, indented: false))!;

    private static string Format(JsonNode? value) => value is null ? "" : CanonicalJson.Of(value.ToJsonString());

    private static bool AreClose(JsonValue left, JsonValue right) =>
        left.TryGetValue<double>(out var first)
        && right.TryGetValue<double>(out var second)
        && Math.Abs(first - second) <= Tolerance * Math.Abs(first);

    private static string? IdOf(JsonNode? element) => (string?)element?["id"];

    private IEnumerable<ResultDifference> Below(string path, JsonNode? recorded, JsonNode? recomputed) =>
        (recorded, recomputed) switch
        {
            (JsonObject left, JsonObject right) => NamesIn(left, right)
                .SelectMany(name => Below(path.Length == 0 ? name : $"{path}.{name}", left[name], right[name])),
            (JsonArray left, JsonArray right) => Pairs(left, right)
                .SelectMany(
                    (pair, index) => Below($"{path}[{NameOf(pair.Recorded, index)}]", pair.Recorded, pair.Recomputed)
                ),
            (JsonValue left, JsonValue right) when AreClose(left, right) => [],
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

    private string NameOf(JsonNode? element, int index) => (sameVersion ? null : IdOf(element)) ?? $"{index}";

    private IEnumerable<string> NamesIn(JsonObject recorded, JsonObject recomputed) =>
        sameVersion
            ? recorded.Concat(recomputed).Select(member => member.Key).Except(Wording)
            : recorded.Select(member => member.Key).Except(AllButFigures);

    private IEnumerable<(JsonNode? Recorded, JsonNode? Recomputed)> Pairs(JsonArray recorded, JsonArray recomputed)
    {
        if (sameVersion || IdOf(recorded.FirstOrDefault()) is null)
        {
            return Enumerable
                .Range(0, Math.Max(recorded.Count, recomputed.Count))
                .Select(index => (recorded.ElementAtOrDefault(index), recomputed.ElementAtOrDefault(index)));
        }

        // Another version may add items or a budget's rows. The nth of an id is held against the nth of that id.
        var later = recomputed
            .GroupBy(element => IdOf(element) ?? "")
            .ToDictionary(same => same.Key, same => new Queue<JsonNode?>(same));
        return [.. recorded.Select(element => (element, Next(later.GetValueOrDefault(IdOf(element) ?? ""))))];

        static JsonNode? Next(Queue<JsonNode?>? same) => same is { Count: > 0 } ? same.Dequeue() : null;
    }
}
