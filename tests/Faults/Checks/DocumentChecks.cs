using System.Globalization;
using System.Security.Cryptography;
using Calibration.Faults.Work;

namespace Calibration.Faults.Checks;

/// <summary>Holds a lab's documents against the answers that its approvals got.</summary>
internal static class DocumentChecks
{
    public static async Task<List<string>> FindAsync(IGrouping<StaffedLab, Job> jobs, Repeater repeater)
    {
        var client = jobs.Key.Accounts[Role.Reader].Client;
        var stored = await ListAsync(client, repeater);
        var approved = jobs.SelectMany(job => job.Documents).ToList();
        List<string> findings =
        [
            .. approved
                .Select(Identity)
                .Except(stored.Select(Identity))
                .Select(document => $"The approval that gave {document} has no document."),
            .. stored
                .Select(Identity)
                .Except(approved.Select(Identity))
                .Select(document => $"No approval gave {document}."),
            .. stored
                .Where(document => IsWithdrawn(document) != jobs.Any(job => job.Withdrawn.Contains(document.Id)))
                .Select(document => $"{document.Number} is {document.Status}."),
        ];

        // A number ends in its count, after the name of its series.
        foreach (
            var series in stored.GroupBy(
                document => document.Number[..^5],
                document => int.Parse(document.Number[^5..], CultureInfo.InvariantCulture)
            )
        )
        {
            if (!series.Order().SequenceEqual(Enumerable.Range(1, series.Count())))
            {
                findings.Add($"The series {series.Key} runs {string.Join(", ", series.Order())}.");
            }
        }

        foreach (var document in stored)
        {
            var file = await repeater.ReadAsync(options =>
                client.Documents.DownloadDocumentAsync(
                    new() { Document = document.Id, Part = DownloadDocumentRequest.Types.Part.Pdf },
                    options
                )
            );
            if (Convert.ToHexStringLower(SHA256.HashData(file.Content.Span)) != document.PdfSha256)
            {
                findings.Add($"The PDF of {document.Number} is not the one that was issued.");
            }
        }

        return findings;
    }

    private static bool IsWithdrawn(Document document) =>
        document.Status is Document.Types.Status.Withdrawn or Document.Types.Status.Replaced;

    private static string Identity(Document document) =>
        $"{document.Number} ({document.Id} of {document.VerificationId}, PDF {document.PdfSha256})";

    private static async Task<List<Document>> ListAsync(CalibrationClient client, Repeater repeater)
    {
        List<Document> documents = [];
        var request = new ListDocumentsRequest { PageSize = 200 };
        do
        {
            var page = await repeater.ReadAsync(options => client.Documents.ListDocumentsAsync(request, options));
            documents.AddRange(page.Documents);
            request.PageToken = page.NextPageToken;
        } while (request.PageToken.Length > 0);
        return documents;
    }
}
