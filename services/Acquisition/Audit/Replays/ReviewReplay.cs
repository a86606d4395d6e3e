using System.Globalization;
using System.Text.Json;
using Calibration.Acquisition.Verifications;
using Calibration.Ledger;
using Calibration.ServiceDefaults.MerkleLog;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
using Status = Calibration.Contracts.V1.Document.Types.Status;

namespace Calibration.Acquisition.Audit.Replays;

/// <summary>Holds a review's events against its verification's: what was reviewed, who signed which hash, and what was issued.</summary>
internal sealed class ReviewReplay(VerificationReplay verification, AuditFindings findings)
{
    /// <summary>How long the news of an issue or a withdrawal may be on its way to the verification's history.</summary>
    private static readonly TimeSpan Delivery = TimeSpan.FromHours(1);

    private readonly List<(string Type, Document Document, Place Place, DateTimeOffset Time)> news = [];
    private Submission? submission;
    private Signature? checker;

    /// <summary>The documents, with what became of them.</summary>
    public List<Document> Documents { get; } = [];

    public List<KeptFile> Files { get; } = [];

    /// <summary>
    /// The review's events up to a submission that the verification had not reached. Those from there on may be newer
    /// than what was read of it.
    /// </summary>
    public static IEnumerable<ChainedEvent> Within(IEnumerable<ChainedEvent> review, long length) =>
        review.TakeWhile(stored =>
        {
            try
            {
                return stored.Link.Type != "review_requested" || !(Read(stored).Submission?.Version > length);
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                return true;
            }
        });

    /// <param name="checkpoint">That of the verification's log.</param>
    public ReviewReplay Run(IEnumerable<ChainedEvent> review, Checkpoint? checkpoint)
    {
        foreach (var stored in review)
        {
            var place = new Place(stored.Link.Service, verification.Id, stored.Link.Version);
            try
            {
                Apply(stored.Link, Read(stored), place);
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                findings.Add("event_unreadable", place);
                return this;
            }
        }

        if (verification.Readable)
        {
            CompareNews(
                DateTimeOffset.TryParse(checkpoint?.Time, CultureInfo.InvariantCulture, out var time)
                    ? time
                    : DateTimeOffset.MaxValue
            );
        }

        return this;
    }

    private static Data Read(ChainedEvent stored) =>
        JsonSerializer.Deserialize<Data>(stored.Data.Span, EventJson.Options)!;

    // Equals takes an absent number for 0, and the size does not.
    private static bool Same<T>(T? left, T? right)
        where T : class, IMessage<T> =>
        left is not null && right is not null && left.Equals(right) && left.CalculateSize() == right.CalculateSize();

    private void Apply(ChainLink link, Data data, Place place)
    {
        var time = DateTimeOffset.Parse(link.Time, CultureInfo.InvariantCulture);
        switch (link.Type)
        {
            case "review_requested":
                (submission, checker) = (data.Submission!, null);
                Require(
                    !verification.Readable || IsAsRecorded(submission),
                    "submission_differs",
                    place,
                    submission.Version
                );
                break;
            case "review_checked":
                checker = data.Checker!;
                Require(IsBound(checker, link), "signature_unbound", place);
                break;
            case "review_returned":
                (submission, checker) = (null, null);
                break;
            case "document_issued":
                Files.AddRange(KeptFile.Of(data.Document!, place));
                Issue(data.Document!, link, place);
                news.Add((link.Type, data.Document!, place, time));
                break;
            case "document_withdrawn":
                var document = Documents.Single(issued => issued.Id == data.DocumentId);
                (document.Status, document.WithdrawalReason, document.WithdrawalTime) = (
                    Status.Withdrawn,
                    data.Reason,
                    Timestamp.FromDateTimeOffset(time)
                );
                news.Add((link.Type, document, place, time));
                break;
        }
    }

    private bool IsAsRecorded(Submission reviewed) =>
        verification.Evaluated.GetValueOrDefault(reviewed.Version)?.ToSubmission() is { } recorded
        && (recorded.VerificationId, recorded.ContentHash) == (reviewed.VerificationId, reviewed.ContentHash)
        && Same(recorded.Record, reviewed.Record)
        && Same(recorded.Evaluation, reviewed.Evaluation)
        && Same(recorded.Verifier, reviewed.Verifier)
        && recorded.RecorderIds.SequenceEqual(reviewed.RecorderIds);

    private bool IsBound(Signature? signature, ChainLink link) =>
        submission is not null && signature?.Hash == submission.ContentHash && signature.Signer?.Id == link.ActorId;

    private void Issue(Document document, ChainLink link, Place place)
    {
        Require(
            IsBound(document.Approver, link)
                && Same(document.Checker, checker)
                && Same(document.Verifier, submission!.Verifier),
            "signature_unbound",
            place
        );
        if (submission is { Record: var record, Evaluation: var result })
        {
            string[] reviewers = [document.Checker.Signer.Id, document.Approver.Signer.Id];
            Require(
                reviewers[0] != reviewers[1] && !reviewers.Intersect(submission.RecorderIds).Any(),
                "signers_not_distinct",
                place
            );
            Require(
                (
                    document.VerificationId,
                    document.Verdict,
                    document.ValidUntil,
                    document.Date,
                    document.Serial,
                    document.Procedure
                )
                    == (
                        verification.Id,
                        result.Verdict,
                        result.ValidUntil,
                        record.Date,
                        record.Instrument.Serial,
                        record.Procedure
                    ),
                "document_differs",
                place,
                document.Number
            );
        }

        if (Documents.Find(earlier => earlier.Number == document.Replaces) is { } replaced)
        {
            (replaced.Status, replaced.ReplacedBy) = (Status.Replaced, document.Number);
        }

        Documents.Add(document.Clone());
        (submission, checker) = (null, null);
    }

    // Each history is a witness that the other was not cut short.
    private void CompareNews(DateTimeOffset now)
    {
        foreach (var note in verification.Notes)
        {
            var told = news.RemoveAll(item =>
                item.Type == note.Type
                && (
                    note.Data is IssueNoted issued
                        ? Same(issued.Document, item.Document)
                        : ((DocumentWithdrawalNoted)note.Data).DocumentId == item.Document.Id
                )
            );
            Require(
                told > 0,
                "histories_disagree",
                new(ServiceNames.Acquisition, verification.Id, note.Version),
                (note.Data as IssueNoted)?.Document?.Number ?? (note.Data as DocumentWithdrawalNoted)?.Number
            );
        }

        foreach (var item in news)
        {
            Require(now - item.Time < Delivery, "histories_disagree", item.Place, item.Document.Number);
        }
    }

    private void Require(bool holds, string key, Place place, params object?[] arguments)
    {
        if (!holds)
        {
            findings.Add(key, place, arguments);
        }
    }

    /// <summary>What is read of Certification's events, whose shapes are permanent.</summary>
    private sealed record Data(
        Submission? Submission,
        Signature? Checker,
        Document? Document,
        string? DocumentId,
        string? Reason
    );
}
