using Calibration.Contracts.Api;
using FluentValidation;
using Grpc.Core;
using Marten.Linq.MatchesSql;
using Status = Calibration.Contracts.V1.Document.Types.Status;

namespace Calibration.Certification.Issues;

internal sealed class ListDocumentsValidator : AbstractValidator<ListDocumentsRequest>
{
    public ListDocumentsValidator()
    {
        RuleFor(request => request.IssuedFrom).Date();
        RuleFor(request => request.IssuedTo).Date();
        RuleFor(request => request.WorkedFrom).Date();
        RuleFor(request => request.WorkedTo).Date();
    }
}

internal sealed class DocumentList()
    : SortedListing<DocumentRow, Document>(
        ServiceNames.Certification,
        "document",
        document => document.Id,
        new("number", "data #>> '{document,number}'", document => document.Number),
        new(
            "device",
            "coalesce(data #>> '{document,instrumentName}', '') || ' ' || coalesce(data #>> '{document,serial}', '')",
            document => $"{document.InstrumentName} {document.Serial}"
        ),
        new("customer", "data #>> '{document,customer}'", document => document.Customer),
        new("issued", "data #>> '{document,issueDate}'", document => document.IssueDate),
        new("validUntil", "data #>> '{document,validUntil}'", document => document.ValidUntil)
    );

internal sealed partial class DocumentApi
{
    // A row is stored as VALID, never as EXPIRED: that depends on the day of asking.
    private const string HasEnded = "coalesce(d.data #>> '{document,validUntil}' < ?, false)";

    public override async Task<ListDocumentsResponse> ListDocuments(
        ListDocumentsRequest request,
        ServerCallContext context
    )
    {
        await using var session = journal.Query(context.LabId());
        var today = context.Caller().Lab.DateAt(journal.Now).Iso();
        var stored = new Document
        {
            Kind = request.Kind,
            Verdict = request.Verdict,
            Status = request.Status == Status.Expired ? Status.Valid : request.Status,
        };
        var rows = session
            .Query<DocumentRow>()
            .WhereIf(request.InstrumentId.Length > 0, row => row.InstrumentId == request.InstrumentId)
            .WhereIf(request.VerificationId.Length > 0, row => row.VerificationId == request.VerificationId)
            .WhereIf(request.Status == Status.Expired, row => row.MatchesSql(HasEnded, today))
            .WhereIf(request.Status == Status.Valid, row => row.MatchesSql("not " + HasEnded, today))
            .WhereLike("document", stored)
            .WhereDays("d.data #>> '{document,issueDate}'", request.IssuedFrom, request.IssuedTo)
            .WhereDays("d.data #>> '{document,date}'", request.WorkedFrom, request.WorkedTo)
            .WherePart("d.data #>> '{document,customer}'", request.Customer)
            .Holding(request.Query);
        var (page, next) = await new DocumentList().PageAsync(
            rows,
            request.OrderBy,
            request.PageSize,
            request.PageToken,
            row => row.At(journal.Now)
        );
        return new() { Documents = { page }, NextPageToken = next };
    }
}
