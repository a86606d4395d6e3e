using System.CommandLine;
using Calibration.Cli.Reports;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Google.Protobuf.Collections;

namespace Calibration.Cli.Registering;

/// <summary><c>calib measurement-standard</c>.</summary>
internal static class MeasurementStandardCommands
{
    public static Command Create() =>
        new("measurement-standard", "Keep the lab's 计量标准: approved set-ups of standards, with their 考核证书.")
        {
            Lookup.List("List them, newest first.").Calling(ListAsync),
            Named("show", "Show one, with its certificates and standards.")
                .Calling(async (form, client) => Show(await client.MeasurementStandardAsync(form["NAME"]))),
            Certificate(Details(new("add", "Add one. Work with its standards under its procedures then cites it.")))
                .Calling(AddAsync),
            Details(Named("revise", "Change what the options give, and keep the rest. A list is replaced whole."))
                .Option("--status", "details.status", "in-service, out-of-service (封存) or retired (撤销).")
                .Reason()
                .Calling(ReviseAsync),
            Certificate(
                    Named("certificate", "Enter a renewed 考核证书. One with the same number and date is corrected.")
                )
                .Reason()
                .Calling(RenewAsync),
            Lookup.History("NAME", async (client, name) => (await client.MeasurementStandardAsync(name)).Id),
        };

    private static RequestCommand Named(string name, string description) =>
        new RequestCommand(name, description).Argument("NAME", "Its name or id.");

    private static RequestCommand Details(RequestCommand form) =>
        form.Option("--name", "details.name", "Its name, as its certificate gives it.")
            .Option("--range", "details.range", "Its measuring range, in the certificate's words.")
            .Option(
                "--uncertainty",
                "details.uncertainty",
                "Its uncertainty, class or MPE, in the certificate's words."
            )
            .Option(
                "--procedures",
                "details.procedures",
                "The procedures for which it is approved, with commas between them."
            )
            .Option("--standards", "details.standardIds", "The serials or ids of its standards and meters.")
            .Option("--auxiliaries", "details.auxiliaryIds", "The serials or ids of its auxiliary standards.")
            .Option("--location", "details.location", "Where it is kept.")
            .Option("--remarks", "details.remarks", "Anything else.");

    private static RequestCommand Certificate(RequestCommand form) =>
        form.Option("--number", "details.certificates[0].number", "The number of its 考核证书.")
            .Option("--issuer", "details.certificates[0].issuer", "Who issued that.")
            .Option("--date", "details.certificates[0].date", "The day from which it holds.")
            .Option("--valid-until", "details.certificates[0].validUntil", "Its last valid day.");

    private static async Task<Answer> ListAsync(GivenOptions form, CalibrationClient client)
    {
        var page = await client.MeasurementStandards.ListMeasurementStandardsAsync(
            form.Into(new ListMeasurementStandardsRequest { Query = form["QUERY"] })
        );
        return new(page, report =>
            report.List("setup.list", page.MeasurementStandards, setUp => Cells(report, setUp), page.NextPageToken)
        );

        static string[] Cells(Report report, RegisteredMeasurementStandard setUp) =>
            [
                setUp.Current.Name,
                setUp.Current.Range,
                string.Join(", ", setUp.Details.Procedures),
                report.Word(setUp.Status),
                setUp.Current.Certificate,
                setUp.Current.ValidUntil,
            ];
    }

    private static async Task<Answer> AddAsync(GivenOptions form, CalibrationClient client)
    {
        var request = form.Into(
            new RegisterMeasurementStandardRequest
            {
                Details = new() { Certificates = { new AssessmentCertificate() } },
            }
        );
        await FindMembersAsync(client, request.Details);
        var added = await client.MeasurementStandards.RegisterMeasurementStandardAsync(request);
        return Show(await client.MeasurementStandardAsync(added.Id));
    }

    private static async Task<Answer> ReviseAsync(GivenOptions form, CalibrationClient client)
    {
        var request = form.Into(await RevisionAsync(form, client));
        await FindMembersAsync(client, request.Details);
        return await SendAsync(client, request);
    }

    private static async Task<Answer> RenewAsync(GivenOptions form, CalibrationClient client)
    {
        var request = await RevisionAsync(form, client);
        var certificates = request.Details.Certificates;
        certificates.Insert(0, new());
        var given = form.Into(request).Details.Certificates[0];
        if (
            certificates
                .Index()
                .Skip(1)
                .FirstOrDefault(old => old.Item.Number == given.Number && old.Item.Date == given.Date) is
            { Index: > 0 } corrected
        )
        {
            certificates.RemoveAt(corrected.Index);
        }

        return await SendAsync(client, request);
    }

    private static async Task<ReviseMeasurementStandardRequest> RevisionAsync(
        GivenOptions form,
        CalibrationClient client
    )
    {
        var old = await client.MeasurementStandardAsync(form["NAME"]);
        return new()
        {
            MeasurementStandardId = old.Id,
            ExpectedVersion = old.Version,
            Details = old.Details,
        };
    }

    private static async Task<Answer> SendAsync(CalibrationClient client, ReviseMeasurementStandardRequest request)
    {
        await client.MeasurementStandards.ReviseMeasurementStandardAsync(request);
        return Show(await client.MeasurementStandardAsync(request.MeasurementStandardId));
    }

    // The options give serials, where the request wants ids.
    private static async Task FindMembersAsync(CalibrationClient client, MeasurementStandardDetails details)
    {
        foreach (var members in new RepeatedField<string>[] { details.StandardIds, details.AuxiliaryIds })
        {
            for (var i = 0; i < members.Count; i++)
            {
                members[i] = (await client.StandardAsync(members[i])).Id;
            }
        }
    }

    private static Answer Show(RegisteredMeasurementStandard setUp) => new(setUp, report => Describe(setUp, report));

    private static void Describe(RegisteredMeasurementStandard setUp, Report report)
    {
        var details = setUp.Details;
        report
            .Line(details.Name)
            .Facts(
                "setup.facts",
                details.Range,
                details.Uncertainty,
                string.Join(", ", details.Procedures),
                report.Word(setUp.Status),
                details.Location,
                details.Remarks,
                setUp.Id
            )
            .Section("setup.certificates", details.Certificates, certificate =>
                [certificate.Number, certificate.Date, certificate.ValidUntil, certificate.Issuer]
            )
            .Section("standard.list", setUp.Standards, standard => StandardReport.Cells(report, standard));
    }
}
