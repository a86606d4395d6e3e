using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Calibration.Portal.Controls;
using Calibration.Portal.Requests;
using Calibration.Portal.Signing;
using Microsoft.AspNetCore.Components;
using State = Calibration.Contracts.V1.Review.Types.State;

namespace Calibration.Portal.Reviews;

/// <summary>The records in review, of which a checker or approver signs a choice with one password.</summary>
public sealed partial class ReviewsPage
{
    private const string ShowKey = "show";
    private const string Waiting = "waiting";
    private const string Returned = "returned";

    // By hash and stage, so that a record which changes while the list is open is no longer chosen.
    private readonly HashSet<(string Hash, State Stage)> chosen = [];
    private ListTable<ReviewSummary> table = null!;
    private IReadOnlyList<ReviewSummary> matching = [];
    private OpenedRecords opened = OpenedRecords.None;
    private DocumentSettings? settings;
    private List<(Submission Submission, SigningRefusal Refusal)> refused = [];

    private bool Signs => Visit.Has(Role.Checker, Role.Approver);

    private bool AllAreChosen => matching.Any(CanChoose) && matching.Where(CanChoose).All(IsChosen);

    private IEnumerable<State> StagesOffered =>
        matching.Where(IsMine).Select(summary => summary.Review.State).Distinct().Order();

    private IEnumerable<Choice> Ranges
    {
        get
        {
            Choice returned = new(Returned, T(State.Returned));
            return Signs ? [new(Waiting, T("signing.waiting")), returned] : [returned];
        }
    }

    private static (string Hash, State Stage) KeyOf(ReviewSummary summary) =>
        (summary.Review.Submission.ContentHash, summary.Review.State);

    private static string NameOf(Submission submission) =>
        $"{submission.Record.Instrument.Name} {submission.Record.Instrument.Serial}";

    private static double PercentOf(LimitUse use) => Math.Round(100 * use.Share);

    private ListColumn<ReviewSummary>[] ColumnsWith(RenderFragment? chooseAll) =>
        [
            new("choice") { Head = chooseAll, Hidden = chooseAll is null },
            new("instrument", row => NameOf(row.Review.Submission)) { Label = T("work.instrument") },
            new("customer", row => row.Review.Submission.Record.Customer)
            {
                Label = T("document.customer"),
                Filters = true,
            },
            new("submitted", row => Visit.Time(row.Review.Submission.Verifier?.Time))
            {
                Label = T("signing.submitted"),
            },
            new("verifier", row => row.Review.Submission.Verifier?.Signer.Name)
            {
                Label = T(Role.Verifier),
                Filters = true,
                Hidden = true,
            },
            new("verdict", row => row.Review.Submission.Evaluation.Verdict)
            {
                Label = T("work.verdict"),
                Filters = true,
            },
            new("worst", row => row.Worst is null ? null : PercentOf(row.Worst))
            {
                Label = T("signing.worst"),
                Number = true,
            },
            new("corrections", row => row.Corrections) { Label = T("signing.corrections"), Number = true },
            new("warnings", row => string.Join(' ', row.Warnings.Select(T))) { Label = T("signing.warnings") },
            new("state", row => row.Review.State) { Label = T("work.state"), Filters = true },
        ];

    private async Task<Rows<ReviewSummary>> ReadAsync(ListQuery query)
    {
        var show = query[ShowKey];
        var page = await Api.Signing.ListReviewSummariesAsync(
            new()
            {
                State = show == Returned ? State.Returned : State.Unspecified,
                Waiting = show != Returned,
                WaitingForMe = Signs && show is not (Waiting or Returned),
                PageSize = query.PageSize,
                PageToken = query.PageToken,
            }
        );
        opened = await OpenedRecords.ReadAsync(Browser, Visit.Caller);
        if (Visit.Has(Role.Approver))
        {
            settings ??= await Api.Documents.GetDocumentSettingsAsync(new());
        }

        // Oldest first, so that records submitted within one second are numbered in the order of their opening.
        return new([.. page.Summaries.Reverse()], page.NextPageToken);
    }

    /// <summary>Whether it waits for a signature that this person is offered.</summary>
    private bool IsMine(ReviewSummary summary)
    {
        var review = summary.Review;
        var hasRole = review.State switch
        {
            State.ToCheck => Visit.Has(Role.Checker),
            State.ToApprove => Visit.Has(Role.Approver),
            _ => false,
        };
        var involved = review.Submission.RecorderIds.Append(review.Checker?.Signer.Id);
        return hasRole && summary.Obstacle is null && !involved.Contains(Visit.Caller.PersonId);
    }

    private bool MustBeOpened(ReviewSummary summary) => IsMine(summary) && opened.Lacks(summary);

    private bool CanChoose(ReviewSummary summary) => IsMine(summary) && !opened.Lacks(summary);

    private bool IsChosen(ReviewSummary summary) => CanChoose(summary) && chosen.Contains(KeyOf(summary));

    // What a filter hides is not signed.
    private List<ReviewSummary> ChosenAt(State stage) =>
        [.. matching.Where(summary => summary.Review.State == stage && IsChosen(summary))];

    private string SigningOf(State stage) =>
        stage == State.ToCheck
            ? T("signing.check", ChosenAt(stage).Count)
            : T("signing.approve", ChosenAt(stage).Count);

    private void Choose(IEnumerable<ReviewSummary> summaries, bool ticked)
    {
        var keys = summaries.Where(CanChoose).Select(KeyOf);
        if (ticked)
        {
            chosen.UnionWith(keys);
        }
        else
        {
            chosen.ExceptWith(keys);
        }
    }

    private string Explain(List<ReviewSummary> list, bool checking)
    {
        var verdicts = list.CountBy(summary => summary.Review.Submission.Evaluation.Verdict);
        string[] lines =
        [
            string.Join(" · ", verdicts.Select(count => T("signing.tally", T(count.Key), count.Value))),
            .. SigningNotes.Of(list).Select(T),
            .. checking || settings is null ? [] : SigningNotes.Of(settings).Select(T),
            checking ? T("signing.check_hint") : T("signing.approve_hint"),
        ];
        return string.Join("\n\n", lines);
    }

    private async Task SignAsync(State stage)
    {
        var (list, checking) = (ChosenAt(stage), stage == State.ToCheck);
        var submissions = list.ConvertAll(summary => summary.Review.Submission);
        var records = submissions.Select(each => new RecordToSign
        {
            VerificationId = each.VerificationId,
            Hash = each.ContentHash,
        });

        // One id for as long as the dialog is open: after a failure half way, those that were signed still count as signed.
        var request = new SignManyRequest { RequestId = CalibrationClient.NewRequestId(), Records = { records } };
        var prompt = new Prompt(SigningOf(stage), Explain(list, checking), SendAsync)
        {
            AsksSignature = true,
            Acknowledgements = [.. SigningNotes.Warnings(list).Select(T)],
        };
        await Prompts.AskAsync(prompt);
        await table.ReloadAsync();

        async Task SendAsync(PromptAnswer answer)
        {
            var done = await CalibrationClient.SignAllAsync(
                new(request) { Credential = answer.Credential },
                async part =>
                    checking ? await Api.Signing.CheckReviewsAsync(part) : await Api.Signing.ApproveReviewsAsync(part)
            );
            refused =
            [
                .. submissions
                    .Zip(done.Outcomes.Select(outcome => outcome.Refusal))
                    .Where(pair => pair.Second is not null),
            ];
            var signed = list.Count - refused.Count;
            Prompts.Announce(
                checking ? T("signing.checked", signed) : T("signing.issued", signed),
                refused.Count == 0 ? Tone.Good : Tone.Warning
            );
        }
    }
}
