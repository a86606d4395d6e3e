using Calibration.Certification.Issues;
using Marten;

namespace Calibration.Certification.Numbers;

[Event("number_taken")]
public sealed record NumberTaken(long Count, string Number, string DocumentId);

/// <summary>A run of document numbers. It is a stream, so its count has no gaps and no rebuild can change it.</summary>
internal sealed record Series(long Count) : IState<Series>
{
    public static bool LastEventSuffices => true;

    public static Series? After(Series? state, EventEnvelope envelope) =>
        envelope.Data is NumberTaken taken ? new(taken.Count) : state;

    /// <summary>The next number. The change must hold the lab's settings.</summary>
    public static async Task<string> TakeAsync(UnitOfWork work, NumberPattern pattern, string documentId)
    {
        var series = await work.LoadAsync<Series>($"series_{pattern.Before}{{seq}}{pattern.After}");
        var count = (series.State?.Count ?? 0) + 1;
        var number = pattern.Number(count);

        // A{seq} at 11 and A1{seq} at 1 are two series with one number.
        if (await work.Session.Query<DocumentRow>().AnyAsync(row => row.Number == number))
        {
            throw Refuse.Precondition("", "number_taken", number);
        }

        series.Append(new NumberTaken(count, number, documentId));
        return number;
    }
}
