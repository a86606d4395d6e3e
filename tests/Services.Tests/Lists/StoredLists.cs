using Calibration.Contracts.Client;
using Calibration.Contracts.V1;

namespace Calibration.Services.Tests.Lists;

internal static class StoredLists
{
    /// <summary>Rows that an earlier release stored are found by the filters, come once in a sorted list, and are counted.</summary>
    public static async Task AssertStoredRowsAreListedAsync(this CalibrationClient client)
    {
        var all = (await client.Documents.ListDocumentsAsync(new())).Documents;
        var document = Assert.Single(all, one => one.Status == Document.Types.Status.Valid);
        var documents = await client.Documents.ListDocumentsAsync(
            new()
            {
                Customer = document.Customer,
                Verdict = document.Verdict,
                Status = document.Status,
                IssuedFrom = document.IssueDate,
                IssuedTo = document.IssueDate,
                OrderBy = "validUntil desc",
            }
        );
        var verifications = await client.Verifications.ListVerificationsAsync(
            new()
            {
                Procedure = document.Procedure,
                From = document.Date,
                To = document.Date,
                OrderBy = "number",
            }
        );
        var statistics = await client.Statistics.GetStatisticsAsync(new() { From = document.Date, To = document.Date });
        var instruments = (await client.Instruments.ListInstrumentsAsync(new())).Instruments;
        List<Instrument> sorted = [];
        var request = new ListInstrumentsRequest { OrderBy = "validUntil", PageSize = 1 };
        do
        {
            var page = await client.Instruments.ListInstrumentsAsync(request);
            sorted.AddRange(page.Instruments);
            request.PageToken = page.NextPageToken;
        } while (request.PageToken.Length > 0 && sorted.Count <= instruments.Count);

        Assert.Equal(document.Id, Assert.Single(documents.Documents).Id);
        Assert.Equal(document.VerificationId, verifications.Verifications[0].Id);
        Assert.Equal((document.Verifier.Signer.Id, 1), (statistics.Verifiers[0].Key, statistics.Total.Completed));
        Assert.Equal(
            instruments
                .OrderBy(one => one.ValidUntil.Length == 0)
                .ThenBy(one => one.ValidUntil + one.Id, StringComparer.Ordinal)
                .Select(one => one.Id),
            sorted.Select(one => one.Id)
        );
    }
}
