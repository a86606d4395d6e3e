namespace Calibration.Acquisition.Verifications;

/// <summary>Appends a document's issue and withdrawal, so that the verification's stream tells the whole story.</summary>
internal sealed class NoteDocument : IFactHandler<DocumentIssued>, IFactHandler<DocumentWithdrawn>
{
    public static IssueNoted[] Decide(Document document, VerificationState state) =>
        state.Documents.ContainsKey(document.Id) ? [] : [new(AsIssued(document))];

    public static DocumentWithdrawalNoted[] Decide(DocumentWithdrawn fact, VerificationState state) =>
        state.Documents[fact.Document.Id]
            ? []
            : [new(fact.Document.Id, fact.Document.Number, fact.Document.WithdrawalReason, fact.Replace)];

    /// <summary>The document, less what became of it.</summary>
    public static Document AsIssued(Document document) =>
        new(document)
        {
            Status = Document.Types.Status.Valid,
            WithdrawalReason = "",
            WithdrawalTime = null,
            ReplacedBy = "",
        };

    public Task HandleAsync(DocumentIssued fact, UnitOfWork work) => NoteIssueAsync(fact.Origin, fact.Document, work);

    // A withdrawal may arrive before the issue. The history is the same either way.
    public async Task HandleAsync(DocumentWithdrawn fact, UnitOfWork work)
    {
        var stream = await NoteIssueAsync(fact.Origin, fact.Document, work);
        work.Actor = fact.Origin.Actor;
        var events = Decide(fact, stream.State!);
        stream.Append(events);
        if (events is [{ Replace: true }])
        {
            work.PublishProgress(stream);
        }
    }

    private static async Task<Loaded<VerificationState>> NoteIssueAsync(
        FactOrigin origin,
        Document document,
        UnitOfWork work
    )
    {
        var stream = await work.SubjectAsync<VerificationState>(origin);
        work.Actor = document.Approver.Signer;
        stream.Append(Decide(document, stream.State!));
        return stream;
    }
}
