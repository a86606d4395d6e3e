using System.CommandLine;
using Calibration.Cli.Api;
using Calibration.Cli.Calculating;
using Calibration.Cli.RecordFiles;
using Calibration.Cli.Registering;
using Calibration.Cli.Reports;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using Calibration.Records;
using Google.Protobuf.WellKnownTypes;
using ItemStage = Calibration.Contracts.V1.OrderItem.Types.State;

namespace Calibration.Cli.Orders;

/// <summary><c>calib order</c>.</summary>
internal static class OrderCommands
{
    public static Command Create() =>
        new("order", "Receive, follow and hand over orders.")
        {
            Filter(new("list", "List orders, newest first.")).Paged().Calling(ListAsync),
            Named("show", "Show an order and its items.")
                .Calling(async (given, client) => OrderReports.Of((await FindAsync(given, client)).Order)),
            Terms(OrderIntakeOptions.Add(new("receive", "Receive an order. What is new is registered with it.")))
                .Option("--customer", "details.client.name", "The customer's name; by default, the list's one owner.")
                .Option("--assign", "", "The name or id of the verifier who gets all.")
                .Calling(ReceiveAsync),
            OrderIntakeOptions.Add(Named("add", "Receive further instruments.")).Calling(AddAsync),
            Terms(Named("revise", "Change what the options give, and keep the rest.")).Reason().Calling(ReviseAsync),
            OrderIntakeOptions
                .Notes(Named("item", "Change what was noted of the item with this slip number."))
                .Calling(ReviseItemAsync),
            OfItems("assign", "Give items to a verifier.")
                .Option("--to", "", "The verifier's name or id. Without it, the items are taken back.")
                .Calling(AssignAsync),
            Way(OfItems("hand-over", "Hand over instruments and certificates: all that are ready, by default."))
                .Flag("--instruments", "", "Only the instruments.")
                .Flag("--certificates", "", "Only the certificates.")
                .Calling(HandOverAsync),
            Way(OfItems("return", "Return instruments unverified."))
                .Reason()
                .Calling((given, client) => CloseAsync(given, client, ItemStage.Returned)),
            OfItems("cancel", "Cancel items, or the whole order.")
                .Reason()
                .Calling((given, client) => CloseAsync(given, client, ItemStage.Cancelled)),
            Filter(
                    new RequestCommand("export", "Write a row for each item, for the accounts system.").Argument(
                        "FILE",
                        "An .xlsx or .csv file. It is in Chinese unless --lang is en."
                    )
                )
                .Flag("--force", "", "Replace FILE if it exists.")
                .Calling(ExportAsync),
            Lookup.History("ORDER", async (client, name) =>
                (await client.Orders.GetOrderAsync(new() { OrderId = name })).Id
            ),
        };

    private static RequestCommand Named(string name, string description) =>
        new RequestCommand(name, description).Argument("ORDER", "The order's number or id, or an item's slip number.");

    private static RequestCommand OfItems(string name, string description) =>
        Named(name, description).Option("--items", "", "Only these: slip numbers, or their places such as 1,2,7.");

    private static RequestCommand Filter(RequestCommand command) =>
        command
            .Argument(
                "QUERY",
                "Part of a customer's name, an order's number, a slip number or a serial.",
                optional: true
            )
            .Option("--state", "filter.states", "Any of received, in-progress, ready, completed, cancelled.")
            .Flag("--late", "filter.late", "Only those that are late.")
            .Flag("--unassigned", "filter.unassigned", "Only those with an item that nobody has.")
            .Option("--from", "filter.receivedFrom", "The first day of receipt.")
            .Option("--to", "filter.receivedTo", "The last day of receipt.")
            .Option("--sort", "orderBy", "number, customer, received, promised or state; \"promised desc\" reverses.");

    private static RequestCommand Terms(RequestCommand command) =>
        command
            .Option("--address", "details.client.address", "The customer's address.")
            .Option("--credit-code", "details.client.creditCode", "Its social credit code.")
            .Option("--contact", "details.client.contact.name", "Whom to tell.")
            .Option("--phone", "details.client.contact.phone", "Their telephone.")
            .Option("--email", "details.client.contact.email", "Their e-mail address.")
            .Option("--certificate-name", "details.certificateName", "The name on the certificates, if it is another.")
            .Option("--certificate-address", "details.certificateAddress", "The address on them, if it is another.")
            .Option("--received", "details.receivedOn", "The day of receipt, such as 2026-03-12; today by default.")
            .Option("--promised", "details.promisedOn", "The day by which the work is promised.")
            .Flag("--on-site", "details.onSite", "The work is done at the customer's.")
            .Flag("--conclusion", "details.wantsConclusion", "A calibration is to state conformity.")
            .Flag("--due-date", "details.wantsDueDate", "A calibration is to give a date for the next.")
            .Option("--remarks", "details.remarks", "Anything else.");

    private static RequestCommand Way(RequestCommand command) =>
        command
            .Option("--method", "handover.method", "by-hand, which is the default, or courier.")
            .Option("--recipient", "handover.recipient", "To whom; the order's contact by default.")
            .Option("--courier", "handover.courier", "The courier's firm.")
            .Option("--tracking", "handover.trackingNumber", "The courier's number for the parcel.")
            .Option("--date", "handover.date", "The day; today by default.");

    private static async Task<OrderCodeMatch> FindAsync(GivenOptions given, CalibrationClient client)
    {
        var match = await client.Orders.FindOrderCodeAsync(new() { Code = given["ORDER"] });
        if (match.Order is null)
        {
            throw Connection.Refusal("order.unknown", given["ORDER"]);
        }

        return match;
    }

    // No items stands for all, so an --items that is empty by a script's mistake is refused.
    private static async Task<(string OrderId, List<string> ItemIds)> ItemsAsync(
        GivenOptions given,
        CalibrationClient client
    )
    {
        var match = await FindAsync(given, client);
        var named = GivenOptions.Listed(given["--items"]);
        if (named.Length == 0 && given.Line.GetResult("--items") is not null)
        {
            throw NumberOption.Refusal("--items", "register.blank");
        }

        var ids = named.Select(name =>
            name.All(char.IsAsciiDigit) ? $"{match.Order.Number}-{name.PadLeft(2, '0')}" : name
        );
        return (match.Order.Id, [.. ids.Append(match.ItemId).Where(id => id.Length > 0)]);
    }

    private static async Task<string> VerifierAsync(CalibrationClient client, string name)
    {
        if (name.Length == 0)
        {
            return "";
        }

        var all = (await client.Orders.ListOrderAssigneesAsync(new())).Assignees;
        var found = all.Where(verifier => verifier.Id == name || verifier.Name == name).ToList();
        if (found.Count != 1)
        {
            throw Connection.Refusal(
                "order.verifier",
                name,
                string.Join(", ", all.Select(one => $"{one.Name} ({one.Id})"))
            );
        }

        return found[0].Id;
    }

    private static async Task<Answer> ListAsync(GivenOptions given, CalibrationClient client) =>
        OrderReports.Of(
            await client.Orders.ListOrdersAsync(
                given.Into(new ListOrdersRequest { Filter = new() { Query = given["QUERY"] } })
            )
        );

    private static async Task<Answer> ReceiveAsync(GivenOptions given, CalibrationClient client)
    {
        var list = await OrderIntakeOptions.ReadAsync(given, client, given["--customer"]);
        var request = new CreateOrderRequest
        {
            Details = new() { Client = new() { Name = list.Customer } },
            Items = { list.Items },
            AssigneeId = await VerifierAsync(client, given["--assign"]),
        };
        return OrderReports.Of(await client.Orders.CreateOrderAsync(given.Into(request)), list.Report);
    }

    private static async Task<Answer> AddAsync(GivenOptions given, CalibrationClient client)
    {
        var order = (await FindAsync(given, client)).Order;
        var list = await OrderIntakeOptions.ReadAsync(given, client, order.Details.Client.Name);
        var request = new AddOrderItemsRequest { OrderId = order.Id, Items = { list.Items } };
        return OrderReports.Of(await client.Orders.AddOrderItemsAsync(given.Into(request)), list.Report);
    }

    private static async Task<Answer> ReviseAsync(GivenOptions given, CalibrationClient client)
    {
        var old = (await FindAsync(given, client)).Order;
        var request = new ReviseOrderRequest
        {
            OrderId = old.Id,
            Details = old.Details,
            ExpectedVersion = old.Version,
        };
        return OrderReports.Of(await client.Orders.ReviseOrderAsync(given.Into(request)));
    }

    private static async Task<Answer> ReviseItemAsync(GivenOptions given, CalibrationClient client)
    {
        var match = await FindAsync(given, client);
        if (match.Order.Items.FirstOrDefault(item => item.Id == match.ItemId) is not { } item)
        {
            throw Connection.Refusal("order.needs_slip", match.Order.Items[0].SlipNumber);
        }

        var details = OrderIntakeOptions.Noted(given, item.Details);
        var request = new ReviseOrderItemRequest
        {
            OrderId = match.Order.Id,
            ItemId = item.Id,
            Details = details,
        };
        return OrderReports.Of(await client.Orders.ReviseOrderItemAsync(given.Into(request)));
    }

    private static async Task<Answer> AssignAsync(GivenOptions given, CalibrationClient client)
    {
        var (order, items) = await ItemsAsync(given, client);
        var verifier = await VerifierAsync(client, given["--to"]);
        var request = new AssignOrderItemsRequest
        {
            OrderId = order,
            ItemIds = { items },
            AssigneeId = verifier,
        };
        return OrderReports.Of(await client.Orders.AssignOrderItemsAsync(given.Into(request)));
    }

    private static async Task<Answer> HandOverAsync(GivenOptions given, CalibrationClient client)
    {
        var (order, items) = await ItemsAsync(given, client);
        var (instruments, certificates) = (
            given.Line.GetValue<bool>("--instruments"),
            given.Line.GetValue<bool>("--certificates")
        );
        var request = new HandOverOrderItemsRequest
        {
            OrderId = order,
            ItemIds = { items },
            Instruments = instruments || !certificates,
            Certificates = certificates || !instruments,
        };
        return OrderReports.Of(await client.Orders.HandOverOrderItemsAsync(given.Into(request)));
    }

    private static async Task<Answer> CloseAsync(GivenOptions given, CalibrationClient client, ItemStage stage)
    {
        var (order, items) = await ItemsAsync(given, client);
        var request = new CloseOrderItemsRequest
        {
            OrderId = order,
            ItemIds = { items },
            State = stage,
        };
        return OrderReports.Of(await client.Orders.CloseOrderItemsAsync(given.Into(request)));
    }

    private static async Task<Answer> ExportAsync(GivenOptions given, CalibrationClient client)
    {
        var path = given["FILE"];
        var request = new ExportOrdersRequest
        {
            Filter = new() { Query = given["QUERY"] },
            Format = Origins.InFile(path, () => RecordFile.FormatOf(path)).ToString().ToLowerInvariant(),
            Language = Saving.LanguageOf(given.Line) == Language.English ? "en" : "zh",
        };
        var file = await client.Orders.ExportOrdersAsync(given.Into(request));
        return Origins.InFile(path, () =>
        {
            RecordFile.Save(path, file.Content.ToByteArray(), given.Line.GetValue<bool>("--force"));
            return new Answer(new Struct { Fields = { ["file"] = Value.ForString(path) } }, report =>
                report.Line(report["files.written", path])
            );
        });
    }
}
