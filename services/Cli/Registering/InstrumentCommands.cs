using System.CommandLine;
using Calibration.Cli.Calculating;
using Calibration.Cli.RecordFiles;
using Calibration.Cli.Reports;
using Calibration.Contracts.Client;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.Reporting;
using Calibration.Contracts.V1;
using Calibration.Records;

namespace Calibration.Cli.Registering;

/// <summary><c>calib instrument</c>.</summary>
internal static class InstrumentCommands
{
    private static readonly (string Option, string Name)[] ResultOptions =
    [
        ("--a0", PistonResultNames.A0),
        ("--ap-max", PistonResultNames.ApMax),
        ("--lambda", PistonResultNames.Lambda),
        ("--area", PistonResultNames.Area),
    ];

    public static Command Create() =>
        new("instrument", "Keep the register of instruments, with their earlier results, and plan their verification.")
        {
            Lookup
                .List("List instruments, newest first.")
                .Option("--customer", "", "Only this customer's.")
                .Option("--status", "status", "in-service, out-of-service or retired.")
                .Option("--procedure", "procedure", "Only those of this procedure.")
                .Option("--order-by", "orderBy", "device, serial, owner or validUntil, with \" desc\" to reverse it.")
                .Flag("--mandatory", "mandatory", "Only those whose verification is mandatory.")
                .Calling(ListAsync),
            Named("show", "Show an instrument and its results.")
                .Calling(async (form, client) => Show(await client.InstrumentAsync(form["SERIAL"]))),
            Details(new("add", "Add an instrument.")).Calling(AddAsync),
            Details(Named("revise", "Change what the options give, and keep the rest. An empty value clears."))
                .Reason()
                .Calling(ReviseAsync),
            Named("status", "Take an instrument out of service, retire it, or bring it back.")
                .Argument("STATUS", "in-service, out-of-service or retired.")
                .Reason()
                .Calling(StatusAsync),
            Named("result", "Enter an earlier result from a paper certificate.")
                .Option("--number", "result.number", "The certificate's number.")
                .Option("--date", "result.date", "The day of the work.")
                .Option("--valid-until", "result.validUntil", "Its last valid day.")
                .Option("--verdict", "result.verdict", "pass (the default), fail or calibrated.")
                .Option("--issuer", "result.issuer", "The institute that issued it.")
                .Option("--a0", "", "A piston's area A0, in cm².")
                .Option("--ap-max", "", "Its area at the upper limit, in cm².")
                .Option("--lambda", "", "Its distortion coefficient, per MPa.")
                .Option("--area", "", "A dual-piston gauge's area, in cm².")
                .Calling(ResultAsync),
            Named("strike", "Strike out a paper result that was entered wrongly.")
                .Argument("RESULT", "The result's number, date or id.")
                .Reason()
                .Calling(StrikeAsync),
            Named("plan", "List the items, points and fit standards for an instrument.")
                .Option("--kind", "kind", "first, subsequent or in-service; by its results when absent.")
                .Option("--date", "date", "The day of the work; today by default.")
                .Option("--procedure", "procedure", "The instrument's own by default.")
                .Option("--room", "", "The room's name.")
                .Option("--out", "", "Also write a new record to fill in, with its heading: .xlsx, .csv or .json.")
                .Calling(PlanAsync),
            Lookup.History("SERIAL", async (client, serial) => (await client.InstrumentAsync(serial)).Id),
        };

    private static RequestCommand Named(string name, string description) =>
        new RequestCommand(name, description).Argument("SERIAL", "The instrument's serial or id.");

    private static RequestCommand Details(RequestCommand form) =>
        form.Nameplate()
            .Option("--procedure", "details.procedure", "Its id, as calib procedure list shows it, or a template's.")
            .Option("--customer", "", "Its owner's name.")
            .Flag(
                "--mandatory",
                "details.mandatory",
                "Its verification is mandatory; --mandatory false if it no longer is."
            )
            .Option("--interval", "details.intervalMonths", "The interval between verifications, in months.")
            .Option("--settings", "", "A JSON record that holds only its default settings.");

    private static async Task<string> IdAsync(GivenOptions form, CalibrationClient client) =>
        (await client.InstrumentAsync(form["SERIAL"])).Id;

    private static async Task<InstrumentDetails> DetailsAsync(
        GivenOptions form,
        CalibrationClient client,
        InstrumentDetails details
    ) =>
        new(details)
        {
            CustomerId = form.Line.GetValue<string>("--customer") is { } owner
                ? await client.CustomerIdAsync(owner)
                : details.CustomerId,
            Settings = form.Line.GetValue<string>("--settings") is null
                ? details.Settings
                : form.File<Record>("--settings"),
        };

    private static async Task<Answer> AddAsync(GivenOptions form, CalibrationClient client)
    {
        var request = new RegisterInstrumentRequest
        {
            Details = await DetailsAsync(form, client, new() { Device = new() }),
        };
        return Show(await client.Instruments.RegisterInstrumentAsync(form.Into(request)));
    }

    private static async Task<Answer> ReviseAsync(GivenOptions form, CalibrationClient client)
    {
        var old = await client.InstrumentAsync(form["SERIAL"]);
        var request = new ReviseInstrumentRequest
        {
            InstrumentId = old.Id,
            ExpectedVersion = old.Version,
            Details = await DetailsAsync(form, client, old.Details),
        };
        return Show(await client.Instruments.ReviseInstrumentAsync(form.Into(request)));
    }

    private static async Task<Answer> StatusAsync(GivenOptions form, CalibrationClient client)
    {
        var request = new SetInstrumentStatusRequest
        {
            InstrumentId = await IdAsync(form, client),
            Status = GivenOptions.Choice<Instrument.Types.Status>("STATUS", form["STATUS"]),
        };
        return Show(await client.Instruments.SetInstrumentStatusAsync(form.Into(request)));
    }

    private static async Task<Answer> StrikeAsync(GivenOptions form, CalibrationClient client)
    {
        var (instrument, name) = (await client.InstrumentAsync(form["SERIAL"]), form["RESULT"]);
        var named = instrument.Results.LastOrDefault(result =>
            !result.Withdrawn && (result.Number == name || result.Date == name)
        );
        var request = new StrikePaperResultRequest { InstrumentId = instrument.Id, ResultId = named?.Id ?? name };
        return Show(await client.Instruments.StrikePaperResultAsync(form.Into(request)));
    }

    private static async Task<Answer> ListAsync(GivenOptions form, CalibrationClient client)
    {
        var page = await client.Instruments.ListInstrumentsAsync(
            form.Into(
                new ListInstrumentsRequest
                {
                    Query = form["QUERY"],
                    CustomerId = await client.CustomerIdAsync(form["--customer"]),
                }
            )
        );
        return new(page, report =>
            report.List(
                "instrument.list",
                page.Instruments,
                instrument =>
                    [
                        instrument.Details.Device.Serial,
                        instrument.Details.Device.Name,
                        Shown.Range(instrument.Details.Device),
                        Shown.Class(instrument.Details.Device),
                        instrument.Customer,
                        Shown.Joined(
                            ", ",
                            report.Word(instrument.Status),
                            report.If(instrument.Details.Mandatory, "instrument.mandatory")
                        ),
                        report.Word(instrument.Verdict),
                        instrument.ValidUntil,
                    ],
                page.NextPageToken
            )
        );
    }

    private static async Task<Answer> ResultAsync(GivenOptions form, CalibrationClient client)
    {
        var request = form.Into(
            new RecordPaperResultRequest
            {
                InstrumentId = await IdAsync(form, client),
                Result = new() { Verdict = Verdict.Pass },
            }
        );
        foreach (var (option, name) in ResultOptions.Where(value => form[value.Option].Length > 0))
        {
            request.Result.Values[name] = NumberOption.Parse(option, form[option]);
        }

        return Show(await client.Instruments.RecordPaperResultAsync(request));
    }

    private static async Task<Answer> PlanAsync(GivenOptions form, CalibrationClient client)
    {
        var plan = await client.Instruments.PlanVerificationAsync(
            form.Into(
                new PlanVerificationRequest
                {
                    InstrumentId = await IdAsync(form, client),
                    RoomId = await client.RoomIdAsync(form["--room"]),
                }
            )
        );
        var covered = plan.Plan.Problems.Count == 0;
        if (form["--out"] is { Length: > 0 } path && covered)
        {
            Saving.Save(
                path,
                Origins.InFile(path, () =>
                    RecordFile.Template(plan.Heading, RecordFile.FormatOf(path), Saving.LanguageOf(form.Line))
                ),
                plan.Heading,
                replace: false
            );
        }

        return new(plan, report => new PlanReport(plan.Plan, plan.Heading, report).Describe(), covered ? 0 : 1);
    }

    private static Answer Show(Instrument instrument) => new(instrument, report =>
        {
            var details = instrument.Details;
            report
                .Line(Shown.Nameplate(details.Device))
                .Facts(
                    "instrument.facts",
                    Shown.Class(details.Device),
                    details.Procedure,
                    instrument.Customer,
                    details.AssetNumber,
                    details.Location,
                    Shown.Joined(
                        ", ",
                        report.Word(instrument.Status),
                        report.If(details.Mandatory, "instrument.mandatory")
                    ),
                    details.HasIntervalMonths ? Shown.Number(details.IntervalMonths) : "",
                    instrument.ValidUntil,
                    details.Remarks,
                    instrument.Id
                );
            report.Section("instrument.results", instrument.Results, result =>
                [
                    result.Date,
                    result.Number,
                    report.Word(result.Verdict),
                    result.ValidUntil,
                    result.Values.TryGetValue(PistonResultNames.A0, out var area)
                    || result.Values.TryGetValue(PistonResultNames.Area, out area)
                        ? Figure.Short(area, 8)
                        : "",
                    Shown.Joined(
                        ", ",
                        result.Issuer,
                        report.If(result.Paper, "instrument.paper"),
                        report.If(result.Withdrawn, "register.withdrawn")
                    ),
                ]
            );
        });
}
