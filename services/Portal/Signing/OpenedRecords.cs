using Calibration.Contracts.V1;
using Microsoft.JSInterop;

namespace Calibration.Portal.Signing;

/// <summary>
/// The submissions whose review page a person has opened. The browser keeps them, so they hold across its tabs and
/// across a visit to the outside provider. A record that is submitted again has another hash, and counts as unopened.
/// </summary>
internal sealed class OpenedRecords(string[] marks)
{
    // Together they stay well within one message of the page's connection.
    private const int Most = 1000;
    private const int MarkLength = 16;

    public static OpenedRecords None { get; } = new([]);

    private string[] Marks => marks;

    public static async Task<OpenedRecords> ReadAsync(IJSRuntime browser, Caller person)
    {
        try
        {
            var kept = await browser.InvokeAsync<string?>("localStorage.getItem", KeyOf(person));
            return new(kept?.Split(' ') ?? []);
        }
        catch (Exception error) when (IsUnavailable(error))
        {
            return None;
        }
    }

    public static async Task AddAsync(IJSRuntime browser, Caller person, Submission submission)
    {
        var all = (await ReadAsync(browser, person)).Marks.Prepend(MarkOf(submission)).Distinct().Take(Most);
        try
        {
            await browser.InvokeVoidAsync("localStorage.setItem", KeyOf(person), string.Join(' ', all));
        }
        catch (Exception error) when (IsUnavailable(error))
        {
            // The record can still be signed on its own page.
        }
    }

    /// <summary>True if it has a failure, a correction or a recall, and has not been opened.</summary>
    public bool Lacks(ReviewSummary summary) =>
        (summary.Failure || summary.Corrections > 0 || summary.RecallIds.Count > 0)
        && !marks.Contains(MarkOf(summary.Review.Submission));

    private static bool IsUnavailable(Exception error) =>
        error is JSException or JSDisconnectedException or TaskCanceledException;

    private static string KeyOf(Caller person) => "opened:" + person.PersonId;

    private static string MarkOf(Submission submission) => submission.ContentHash[..MarkLength];
}
