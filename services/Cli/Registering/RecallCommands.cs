using System.CommandLine;
using Calibration.Cli.Api;
using Calibration.Cli.Reports;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Calibration.Records;
using Google.Protobuf.WellKnownTypes;

namespace Calibration.Cli.Registering;

/// <summary><c>calib recall</c>.</summary>
internal static class RecallCommands
{
    public static Command Create() =>
        new("recall", "See what a failed or suspended standard puts in doubt, and decide each document.")
        {
            new RequestCommand("list", "List recalls, newest first.").Paged().Calling(ListAsync),
            Named("show", "Show a recall, and the customers that it affects.").Calling(ShowAsync),
            Named("entries", "List a recall's documents, and what each verdict would have been.")
                .Flag("--open", "openOnly", "Only those that wait for a decision.")
                .Flag("--changed", "changedOnly", "Only those whose verdict would change.")
                .Option("--customer", "", "Only this customer's.")
                .Option("--out", "", "Write them to a new .xlsx or .csv file instead.")
                .Calling(ListEntriesAsync),
            Named("values", "Give the standard's new values, and recompute every affected verification.")
                .NewValues("newValues")
                .Reason()
                .Calling(SetValuesAsync),
            Named("decide", "Close a document's entry.")
                .Argument("NUMBER", "The document's number.")
                .Argument("DECISION", "stands, customer-informed, reverify or withdrawn.")
                .Reason()
                .Calling(DecideAsync),
        };

    private static RequestCommand Named(string name, string description) =>
        new RequestCommand(name, description).Argument(
            "RECALL",
            "The recall's id, or a standard's serial for its latest recall."
        );

    private static async Task<Answer> ListAsync(GivenOptions form, CalibrationClient client)
    {
        var page = await client.Recalls.ListRecallsAsync(form.Into(new ListRecallsRequest()));
        return new(page, report =>
            report.List("recall.list", page.Recalls, recall => Cells(report, recall), page.NextPageToken)
        );
    }

    private static async Task<Answer> ShowAsync(GivenOptions form, CalibrationClient client)
    {
        var recall = await client.Recalls.GetRecallAsync(new() { RecallId = await IdAsync(form, client) });
        var waiting = await client.ReviewsInDoubtAsync(recall.Id);
        return new(recall, report =>
        {
            Describe(recall, report);
            report.Section("signing.recalled", waiting, summary => Cells(summary.Review.Submission));
        });
    }

    private static string[] Cells(Submission submission) =>
        [
            submission.Record.Date,
            submission.Record.Instrument.Serial,
            submission.Record.Customer,
            submission.VerificationId,
        ];

    private static async Task<Answer> SetValuesAsync(GivenOptions form, CalibrationClient client) =>
        Show(
            await client.Recalls.SetRecallValuesAsync(
                form.Into(new SetRecallValuesRequest { RecallId = await IdAsync(form, client) })
            )
        );

    private static async Task<Answer> ListEntriesAsync(GivenOptions form, CalibrationClient client)
    {
        var request = new ListRecallEntriesRequest
        {
            RecallId = await IdAsync(form, client),
            CustomerId = await client.CustomerIdAsync(form["--customer"]),
        };
        var all = await EntriesAsync(client, form.Into(request));
        return form["--out"].Length > 0
            ? Save(form, all)
            : new(all, report => report.List("recall.entries", all.Entries, entry => Cells(report, entry)));
    }

    private static async Task<string> IdAsync(GivenOptions form, CalibrationClient client)
    {
        var (name, request) = (form["RECALL"], new ListRecallsRequest());
        if (Lookup.IsId(name, "rcl"))
        {
            return name;
        }

        do
        {
            var page = await client.Recalls.ListRecallsAsync(request);
            if (
                page.Recalls.FirstOrDefault(recall => recall.Serial.Equals(name, StringComparison.OrdinalIgnoreCase)) is
                { } latest
            )
            {
                return latest.Id;
            }

            request.PageToken = page.NextPageToken;
        } while (request.PageToken.Length > 0);
        throw Connection.Refusal("recall.unknown", name);
    }

    private static async Task<ListRecallEntriesResponse> EntriesAsync(
        CalibrationClient client,
        ListRecallEntriesRequest request
    )
    {
        var all = new ListRecallEntriesResponse();
        do
        {
            var page = await client.Recalls.ListRecallEntriesAsync(
                new(request) { PageSize = 500, PageToken = all.NextPageToken }
            );
            all.Entries.AddRange(page.Entries);
            all.NextPageToken = page.NextPageToken;
        } while (all.NextPageToken.Length > 0);
        return all;
    }

    private static async Task<Answer> DecideAsync(GivenOptions form, CalibrationClient client)
    {
        var decision = GivenOptions.Choice<RecallEntry.Types.Decision>("DECISION", form["DECISION"]);
        var id = await IdAsync(form, client);
        var entries = (await EntriesAsync(client, new() { RecallId = id })).Entries;
        if (entries.FirstOrDefault(listed => listed.Document.Number == form["NUMBER"]) is not { } entry)
        {
            throw Connection.Refusal("recall.no_entry", form["NUMBER"]);
        }

        entry = await client.Recalls.DecideRecallEntryAsync(
            form.Into(
                new DecideRecallEntryRequest
                {
                    RecallId = id,
                    EntryId = entry.Id,
                    Decision = decision,
                }
            )
        );
        return new(entry, report => report.List("recall.entries", [entry], decided => Cells(report, decided)));
    }

    private static Answer Save(GivenOptions form, ListRecallEntriesResponse all) =>
        Calculating.Origins.InFile(form["--out"], () =>
        {
            var (path, language) = (form["--out"], RecordFiles.Saving.LanguageOf(form.Line));
            var words = new Report(language);
            var format = RecordFile.FormatOf(path);
            if (format == RecordFormat.Json)
            {
                throw Connection.Refusal("recall.format");
            }

            var content = TableExport.Write(
                new(words["recall.sheet"], words["recall.sheet"]),
                [.. words["recall.entries"].Split('|').Select(heading => new Metrology.Texts.Text(heading, heading))],
                all.Entries.Select(entry => Cells(words, entry)),
                format,
                language
            );
            RecordFile.Save(path, content, replace: false);
            return new Answer(new Struct { Fields = { ["file"] = Value.ForString(path) } }, report =>
                report.Line(report["files.written", path])
            );
        });

    private static string[] Cells(Report report, RecallEntry entry) =>
        [
            .. TraceCommand.Cells(report, entry.Document, entry.Via),
            entry.Recomputed switch
            {
                null => report["recall.not_recomputed"],
                { VerdictChanges: false } => report["recall.same"],
                var result => Shown.Joined(
                    ": ",
                    report.Word(result.Verdict),
                    string.Join(
                        ", ",
                        result
                            .FailedItems.Select(item => report[entry.NameOf(item)])
                            .Concat(result.Problems.Select(report.Wording))
                    )
                ),
            },
            Shown.Joined(": ", report.Word(entry.Decision), entry.Reason),
        ];

    // Without new values, nothing is known of the verdicts: that is not the same as none changing.
    private static string Changes(Recall recall, int count) => recall.NewValues is null ? "?" : Shown.Number(count);

    private static string[] Cells(Report report, Recall recall) =>
        [
            recall.Suspensions[0].Date,
            $"{recall.StandardName} {recall.Serial}",
            report.Word(recall.Suspensions[0].Cause),
            Shown.Number(recall.Entries),
            Shown.Number(recall.OpenEntries),
            Changes(recall, recall.ChangedVerdicts),
            recall.Id,
        ];

    private static Answer Show(Recall recall) => new(recall, report => Describe(recall, report));

    private static void Describe(Recall recall, Report report)
    {
        var values = recall.NewValues ?? new();
        var error = values.HasErrorPercent ? Shown.Number(values.ErrorPercent) + " %" : "";
        var state = recall switch
        {
            { Listing: true } => "recall.listing",
            { Closed: true } => "recall.closed",
            _ => "recall.open",
        };
        report
            .Line($"{recall.StandardName}  {recall.Serial}")
            .Facts(
                "recall.facts",
                report[state],
                recall.NewValues is null
                    ? report["recall.no_values"]
                    : Shown.Joined(", ", Shown.Values(values.Piston, values.Mpe), error),
                Shown.Number(recall.Entries),
                Shown.Number(recall.OpenEntries),
                Changes(recall, recall.ChangedVerdicts),
                string.Join(", ", recall.LabIds)
            )
            .Points(values.CertifiedPoints)
            .Suspensions(recall.Suspensions)
            .Section("recall.customers", recall.Customers, customer =>
                [
                    customer.Name is "" ? report["recall.own"] : customer.Name,
                    Shown.Number(customer.Entries),
                    Shown.Number(customer.OpenEntries),
                    Changes(recall, customer.ChangedVerdicts),
                ]
            );
    }
}
