using System.CommandLine;
using Calibration.Cli.Reports;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;

namespace Calibration.Cli.Registering;

/// <summary><c>calib standard</c>.</summary>
internal static class StandardCommands
{
    public static Command Create() =>
        new(
            "standard",
            "Keep the lab's standards and meters: their certificates, intermediate checks, suspensions and loans."
        )
        {
            Lookup.List("List the lab's own and borrowed standards, newest first.").Calling(ListAsync),
            Named("show", "Show a standard, with its certificates, checks and suspensions.")
                .Showing((_, _, standard) => Task.FromResult(standard)),
            Details(new("add", "Add a standard. Then enter its certificate, unless it is verified here."))
                .Calling(AddAsync),
            Details(Named("revise", "Change what the options give, and keep the rest. An empty value clears."))
                .Reason()
                .Showing(ReviseAsync),
            Named("certificate", "Enter an outside certificate, or a notice of failure.")
                .Option("--number", "certificate.number", "Its number.")
                .Option("--issuer", "certificate.issuer", "The institute that issued it.")
                .Option("--date", "certificate.date", "The day of the work.")
                .Option("--valid-until", "certificate.validUntil", "Its last valid day.")
                .NewValues("certificate.values")
                .Flag("--failed", "certificate.failed", "It is a notice of failure.")
                .Option("--file", "", "The certificate as JSON, which can also hold the chain of standards behind it.")
                .Reason()
                .Showing(CertifyAsync),
            Named("withdraw", "Withdraw an outside certificate, and recall the work done under it.")
                .Argument("NUMBER", "The certificate's number.")
                .Reason()
                .Showing(WithdrawAsync),
            Named(
                    "check",
                    "Enter an intermediate check. One beyond its limit suspends the standard, and ends with status 1."
                )
                .Option("--value", "check.value", "What was measured.")
                .Option("--reference", "check.reference", "What it should be; by default the certificate's A0, in cm².")
                .Option("--unit", "check.unit", "The unit of both.")
                .Option("--limit", "check.limit", "The largest allowed difference.")
                .Option("--limit-percent", "check.limitPercent", "The same in percent; by default the standard's own.")
                .Option("--date", "check.date", "Its day; today by default.")
                .Option("--method", "check.method", "How it was made.")
                .Calling(CheckAsync),
            Named("suspend", "Suspend a standard, which opens a recall.")
                .Reason()
                .Option(
                    "--since",
                    "doubtfulSince",
                    "The first day in doubt; by default that of its last certificate or passed check."
                )
                .NewValues("newValues")
                .Showing(SuspendAsync),
            Named("reinstate", "End a suspension.")
                .Reason()
                .Flag("--unfounded", "unfounded", "The standard was good all along.")
                .Showing(ReinstateAsync),
            Named("status", "Take a standard out of service, retire it, or bring it back.")
                .Argument("STATUS", "in-service, out-of-service or retired.")
                .Reason()
                .Showing(SetStatusAsync),
            Named("lend", "Let another lab use a standard.")
                .Argument("LAB", "The borrower's name or id.")
                .Option("--from", "loan.from", "The first day; today by default.")
                .Option("--until", "loan.until", "The last day.")
                .Showing(LendAsync),
            Named("return", "End a loan today.").Argument("LAB", "The borrower's name or id.").Showing(EndLoanAsync),
            Lookup.History("SERIAL", async (client, serial) => (await client.StandardAsync(serial)).Id),
        };

    private static RequestCommand Named(string name, string description) =>
        new RequestCommand(name, description).Argument("SERIAL", "The standard's serial or id.");

    /// <summary>A command that finds its standard, does something to it, and shows what it then is.</summary>
    private static Command Showing(
        this RequestCommand named,
        Func<GivenOptions, CalibrationClient, Standard, Task<Standard>> change
    ) =>
        named.Calling(
            async (form, client) =>
                StandardReport.Of(await change(form, client, await client.StandardAsync(form["SERIAL"])))
        );

    private static RequestCommand Details(RequestCommand form) =>
        form.Nameplate()
            .Mpe("details.device.mpe")
            .Option("--expansion", "details.device.piston.expansionPerC", "A piston's expansion coefficient, per °C.")
            .Option("--area-mpe", "details.device.piston.areaMpePercent", "The MPE of its area, in percent.")
            .Flag("--primary", "details.device.primary", "It is the national primary standard.")
            .Flag(
                "--auxiliary",
                "details.auxiliary",
                "It is an auxiliary standard, whose range may have any unit: 0~200g."
            )
            .Option("--instrument", "", "The serial of the registered instrument that it is.")
            .Option("--check-interval", "details.checkIntervalMonths", "The months between intermediate checks.")
            .Option("--check-limit", "details.checkLimitPercent", "Their limit, in percent.");

    private static async Task<StandardDetails> TiedAsync(
        GivenOptions form,
        CalibrationClient client,
        StandardDetails details
    )
    {
        var instrument = form["--instrument"].Length > 0 ? await client.InstrumentAsync(form["--instrument"]) : null;
        return new(details)
        {
            InstrumentId = instrument?.Id ?? details.InstrumentId,
            Device = details.Device ?? instrument?.Details.Device ?? new(),
        };
    }

    private static async Task<Answer> AddAsync(GivenOptions form, CalibrationClient client)
    {
        var request = new RegisterStandardRequest { Details = await TiedAsync(form, client, new()) };
        return StandardReport.Of(await client.Standards.RegisterStandardAsync(form.Into(request)));
    }

    private static async Task<Answer> CheckAsync(GivenOptions form, CalibrationClient client)
    {
        var request = new RecordIntermediateCheckRequest
        {
            StandardId = (await client.StandardAsync(form["SERIAL"])).Id,
            Check = new(),
        };
        var standard = await client.Standards.RecordIntermediateCheckAsync(form.Into(request));
        return StandardReport.Of(standard) with { ExitStatus = standard.Checks[^1].Passed ? 0 : 1 };
    }

    private static async Task<Standard> ReviseAsync(GivenOptions form, CalibrationClient client, Standard standard) =>
        await client.Standards.ReviseStandardAsync(
            form.Into(
                new ReviseStandardRequest
                {
                    StandardId = standard.Id,
                    ExpectedVersion = standard.Version,
                    Details = await TiedAsync(form, client, standard.Details),
                }
            )
        );

    private static async Task<Standard> CertifyAsync(GivenOptions form, CalibrationClient client, Standard standard) =>
        await client.Standards.RecordCertificateAsync(
            form.Into(
                new RecordCertificateRequest
                {
                    StandardId = standard.Id,
                    Certificate = form.File<StandardCertificate>("--file") ?? new(),
                }
            )
        );

    private static async Task<Standard> WithdrawAsync(GivenOptions form, CalibrationClient client, Standard standard) =>
        await client.Standards.WithdrawCertificateAsync(
            form.Into(new WithdrawCertificateRequest { StandardId = standard.Id, Number = form["NUMBER"] })
        );

    private static async Task<Standard> SuspendAsync(GivenOptions form, CalibrationClient client, Standard standard) =>
        await client.Standards.SuspendStandardAsync(form.Into(new SuspendStandardRequest { StandardId = standard.Id }));

    private static async Task<Standard> ReinstateAsync(
        GivenOptions form,
        CalibrationClient client,
        Standard standard
    ) =>
        await client.Standards.ReinstateStandardAsync(
            form.Into(new ReinstateStandardRequest { StandardId = standard.Id })
        );

    private static async Task<Standard> SetStatusAsync(
        GivenOptions form,
        CalibrationClient client,
        Standard standard
    ) =>
        await client.Standards.SetStandardStatusAsync(
            form.Into(
                new SetStandardStatusRequest
                {
                    StandardId = standard.Id,
                    Status = GivenOptions.Choice<Standard.Types.Status>("STATUS", form["STATUS"]),
                }
            )
        );

    private static async Task<Standard> LendAsync(GivenOptions form, CalibrationClient client, Standard standard) =>
        await client.Standards.LendStandardAsync(
            form.Into(
                new LendStandardRequest
                {
                    StandardId = standard.Id,
                    Loan = new() { LabId = await client.LabIdAsync(form["LAB"]) },
                }
            )
        );

    private static async Task<Standard> EndLoanAsync(GivenOptions form, CalibrationClient client, Standard standard) =>
        await client.Standards.EndLoanAsync(
            form.Into(new EndLoanRequest { StandardId = standard.Id, LabId = await client.LabIdAsync(form["LAB"]) })
        );

    private static async Task<Answer> ListAsync(GivenOptions form, CalibrationClient client)
    {
        var page = await client.Standards.ListStandardsAsync(
            form.Into(new ListStandardsRequest { Query = form["QUERY"] })
        );
        return new(page, report =>
            report.List(
                "standard.list",
                page.Standards,
                standard => StandardReport.Cells(report, standard),
                page.NextPageToken
            )
        );
    }
}
