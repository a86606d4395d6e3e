using Calibration.Cli.Calculating;
using Calibration.Cli.Registering;
using Calibration.Contracts.Client;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Records;
using Google.Protobuf;
using Service = Calibration.Contracts.V1.OrderItemDetails.Types.Service;

namespace Calibration.Cli.Orders;

/// <summary>The options that name instruments to receive, and what is noted of each.</summary>
internal static class OrderIntakeOptions
{
    public static RequestCommand Add(RequestCommand command) =>
        Notes(
            command
                .Option("--list", "", "The customer's list: a workbook or CSV, as calib import reads it.")
                .Option("--serials", "", "Registered instruments, by serial or id, with commas between them.")
        );

    public static RequestCommand Notes(RequestCommand command) =>
        command
            .Option("--service", "", "verification or calibration; by default, what the procedure does.")
            .Option("--procedure", "", "The procedure; by default, the instrument's own.")
            .Option("--condition", "", "Its condition on receipt.")
            .Option("--accessories", "", "What came with it.")
            .Option("--shelf", "", "Where it is kept.")
            .Flag("--mandatory", "", "Its verification is mandatory.")
            .Flag("--urgent", "", "It is urgent.");

    /// <summary>An item's details, with what the options give in place of what it had.</summary>
    public static OrderItemDetails Noted(GivenOptions given, OrderItemDetails old)
    {
        var details = old.Clone();
        var (service, procedure) = (given["--service"], given["--procedure"]);
        if (service.Length + procedure.Length > 0)
        {
            details.Service = service.Length > 0 ? GivenOptions.Choice<Service>("--service", service) : default;
            details.Procedure = procedure.Length > 0 ? Procedures.Named(procedure)?.Id ?? procedure : "";
        }

        details.Condition = given.Line.GetValue<string>("--condition") ?? old.Condition;
        details.Accessories = given.Line.GetValue<string>("--accessories") ?? old.Accessories;
        details.Shelf = given.Line.GetValue<string>("--shelf") ?? old.Shelf;
        details.Urgent = Flag(given, "--urgent") ?? old.Urgent;
        if (Flag(given, "--mandatory") is { } mandatory)
        {
            details.Mandatory = mandatory;
        }

        return details;
    }

    /// <summary>The items that the options name. A list with a row or table that cannot be read is refused whole.</summary>
    public static async Task<OrderList> ReadAsync(GivenOptions given, CalibrationClient client, string customer)
    {
        var list = new OrderList { Customer = customer };
        if (given["--list"] is { Length: > 0 } path)
        {
            var content = Origins.InFile(path, () => RecordFile.ReadBytes(path, Limits.LedgerBytes));
            var file = new FileContent { Name = Path.GetFileName(path), Content = ByteString.CopyFrom(content) };
            list = await client.Orders.ReadOrderListAsync(new() { File = file, Customer = customer });
            List<LedgerFault> faults =
            [
                .. list.Report.Faults,
                .. list.Report.Unused.Where(_ => list.Report.UnreadTables > 0),
            ];
            if (faults.Count > 0)
            {
                throw new RecordException([
                    .. faults.Select(fault => new RecordFault(
                        $"{path} {OrderReports.Place(fault)}",
                        new(fault.Message, fault.MessageZh)
                    )),
                ]);
            }
        }

        foreach (var serial in GivenOptions.Listed(given["--serials"]))
        {
            list.Items.Add(new NewOrderItem { InstrumentId = (await client.InstrumentAsync(serial)).Id });
        }

        foreach (var item in list.Items)
        {
            item.Details = Noted(given, new());
        }

        return list;
    }

    private static bool? Flag(GivenOptions given, string name) =>
        given.Line.GetResult(name) is System.CommandLine.Parsing.OptionResult { Implicit: false }
            ? given.Line.GetValue<bool>(name)
            : null;
}
