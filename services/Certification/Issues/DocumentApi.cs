using Calibration.Certification.Settings;
using Google.Protobuf;
using Grpc.Core;
using Marten;
using Part = Calibration.Contracts.V1.DownloadDocumentRequest.Types.Part;

namespace Calibration.Certification.Issues;

/// <summary>The document service. The list and each write are in files of their own.</summary>
internal sealed partial class DocumentApi(Journal journal, Peers peers, IStandings standings, SealKeys seals)
    : DocumentService.DocumentServiceBase
{
    public override async Task<Document> GetDocument(GetDocumentRequest request, ServerCallContext context)
    {
        await using var session = journal.Query(context.LabId());
        return (await FindAsync(session, request.Document)).At(journal.Now);
    }

    public override async Task<FileContent> DownloadDocument(DownloadDocumentRequest request, ServerCallContext context)
    {
        var document = await GetDocument(new() { Document = request.Document }, context);
        var (sha256, ending, type) = request.Part switch
        {
            Part.OriginalRecord => (document.OriginalRecordSha256, ".record.pdf", "application/pdf"),
            Part.Dcc => (document.DccSha256, ".dcc.xml", "application/xml"),
            _ => (document.PdfSha256, ".pdf", "application/pdf"),
        };
        return new()
        {
            Name =
                string.Concat(document.Number.Select(letter => char.IsLetterOrDigit(letter) ? letter : '-')) + ending,
            MediaType = type,
            Content = ByteString.CopyFrom(await journal.FileAsync(context.LabId(), sha256)),
        };
    }

    public override async Task<PublicStatus> GetPublicStatus(GetPublicStatusRequest request, ServerCallContext context)
    {
        // The one query that crosses labs: the code is all that its holder has.
        await using var session = journal.Query(Journal.Institute);
        var match = await session
            .Query<DocumentRow>()
            .FirstOrDefaultAsync(row => row.Code == request.Code && row.AnyTenant());
        var found = match.OrRefuse(() => Refuse.NotFound("code", "code_not_found"));
        var document = found.At(journal.Now);
        var labs = await session.QueryAsync<string>(
            "select tenant_id from certification.mt_doc_document where code = ?",
            request.Code
        );
        return new()
        {
            Status = document.Status,
            Number = document.Number,
            Kind = document.Kind,
            Institute = found.Issuer,
            Customer = document.Customer,
            InstrumentName = document.InstrumentName,
            Serial = document.Serial,
            Verdict = document.Verdict,
            Date = document.Date,
            ValidUntil = document.ValidUntil,
            ReplacedBy = document.ReplacedBy,
            Specimen = document.Specimen,
            PdfSha256 = document.PdfSha256,
            Phone = (await LabSettings.ReadAsync(journal, labs[0])).Values.Phone,
        };
    }

    private static async Task<DocumentRow> FindAsync(IQuerySession session, string name)
    {
        var rows = await session
            .Query<DocumentRow>()
            .Where(row => row.Id == name || row.Number == name || row.VerificationId == name)
            .ToListAsync();
        return rows.MinBy(row => row.Document.ReplacedBy.Length > 0)
            .OrRefuse(() => Refuse.NotFound("document", "document_not_found", name));
    }
}
