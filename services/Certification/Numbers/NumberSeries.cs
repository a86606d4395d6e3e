using Calibration.Certification.Issues;
using Marten;

namespace Calibration.Certification.Numbers;

[Event("number_taken")]
public sealed record NumberTaken(long Count, string Number, string DocumentId);

/// <summary>A run of document numbers. It is a stream, so its count has no gaps and no rebuild can change it.</summary>
internal sealed record NumberSeries(long Count) : IState<NumberSeries>
{
    public static bool LastEventSuffices => true;

    public static NumberSeries? After(NumberSeries? state, EventEnvelope envelope) =>
        envelope.Data is NumberTaken taken ? new(taken.Count) : state;

    public static string IdOf(NumberPattern pattern) => $"series_{pattern.Before}{{seq}}{pattern.After}";

    public static long Next(NumberSeries? series) => (series?.Count ?? 0) + 1;

    /// <summary>The next number, which is not taken until the event is appended. Hold the lab's settings till then.</summary>
    public static async Task<NumberTaken> NextAsync(UnitOfWork held, NumberPattern pattern, string documentId)
    {
        var count = Next((await held.LoadAsync<NumberSeries>(IdOf(pattern))).State);
        var number = pattern.Number(count);

        // A{seq} at 11 and A1{seq} at 1 are two series with one number.
        if (await held.Session.Query<DocumentRow>().AnyAsync(row => row.Number == number))
        {
            throw Refuse.Precondition("", "number_taken", number);
        }

        return new(count, number, documentId);
    }
}
