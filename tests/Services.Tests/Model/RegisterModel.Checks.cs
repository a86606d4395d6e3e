using Calibration.Contracts.V1;
using Grpc.Core;

namespace Calibration.Services.Tests.Model;

internal sealed partial class RegisterModel
{
    public async Task CheckAllAsync()
    {
        await Task.WhenAll(standards.Select(CheckAsync));
        await Task.WhenAll(documents.Select(CheckAsync));
        await Task.WhenAll(standards.SelectMany(standard => standard.Recalls).Select(CheckAsync));
        foreach (var lab in labs)
        {
            var listed = await lab.Reader.Client.Documents.ListDocumentsAsync(new() { PageSize = 500 });
            Assert.Equal(
                documents.Where(document => document.Lab == lab).Select(document => document.Issued.Id).Order(),
                listed.Documents.Select(document => document.Id).Order()
            );
            Assert.Distinct(listed.Documents.Select(document => document.Number));
        }
    }

    private static async Task<Standard> ReadAsync(ModelStandard standard, TestLab lab) =>
        await lab.Reader.Client.Standards.GetStandardAsync(new() { StandardId = standard.Id });

    private static async Task<IReadOnlyList<RecallEntry>> EntriesAsync(ModelRecall recall, TestLab lab)
    {
        try
        {
            var request = new ListRecallEntriesRequest { RecallId = recall.Id, PageSize = 500 };
            return (await lab.Reader.Client.Recalls.ListRecallEntriesAsync(request)).Entries;
        }
        catch (RpcException unseen) when (unseen.StatusCode == StatusCode.NotFound)
        {
            return [];
        }
    }

    private static Standard.Types.Status StatusOf(ModelStandard standard) =>
        standard switch
        {
            { Suspension: not null } => Standard.Types.Status.Suspended,
            { Certificate.Withdrawn: true } => Standard.Types.Status.Expired,
            _ => Standard.Types.Status.InService,
        };

    private async Task CheckAsync(ModelStandard standard)
    {
        foreach (var lab in labs)
        {
            if (lab != standard.Owner && !standard.Loans.ContainsKey(lab))
            {
                Assert.Equal(StatusCode.NotFound, (await Refused.ByAsync(ReadAsync(standard, lab))).Code);
                continue;
            }

            var found = await ReadAsync(standard, lab);
            Assert.Equal(StatusOf(standard), found.Status);
            Assert.Equal(
                standard.Recalls.Select(recall => recall.Id),
                found.Suspensions.Select(doubt => doubt.RecallId)
            );
            Assert.Equal(
                standard
                    .Holders.Skip(1)
                    .Where(holder => lab == standard.Owner || lab == holder)
                    .Select(holder => holder.Id)
                    .Order(),
                found.Loans.Where(loan => loan.Until.Length == 0).Select(loan => loan.LabId).Order()
            );
        }

        if (standard.Recalls is [.., var newest])
        {
            await CheckAsync(newest);
        }
    }

    private async Task CheckAsync(ModelRecall recall)
    {
        foreach (var lab in labs)
        {
            var predicted = recall.Entries.Where(entry => entry.Key.Lab == lab);
            Assert.Equal(
                predicted.Select(entry => (entry.Key.Issued.Serial, entry.Value)).Order(),
                (await EntriesAsync(recall, lab)).Select(entry => (entry.Document.Serial, entry.Decision)).Order()
            );
        }
    }

    // Registry hears of a document by a fact. Once it has, all that follows from the document is there too.
    private async Task CheckAsync(ModelDocument document)
    {
        var reader = document.Lab.Reader.Client;
        await Eventually.ReadAsync(
            async () =>
                await reader.Traces.TraceDownwardAsync(new() { StandardId = document.Standard.Id, PageSize = 500 }),
            trace =>
                trace.Dependants.Any(found =>
                    found.Document.DocumentId == document.Issued.Id && found.Document.Withdrawn == document.Withdrawn
                )
        );

        var found = await reader.Documents.GetDocumentAsync(new() { Document = document.Issued.Id });
        Assert.Equal(document.Withdrawn ? Document.Types.Status.Withdrawn : Document.Types.Status.Valid, found.Status);

        var upward = await reader.Traces.TraceUpwardAsync(new() { Document = document.Issued.Id });
        var serials = standards.Select(standard => standard.Serial);
        Assert.Equal(
            document.Standard.Chain.Select(standard => standard.Serial),
            upward.Links.OrderBy(link => link.Level).Select(link => link.Device.Serial).Where(serials.Contains)
        );
        foreach (var recall in document.Standard.Chain.SelectMany(link => link.Recalls).Where(recall => recall.Lasts))
        {
            await CheckAsync(recall);
        }
    }
}
