using System.Text;
using Calibration.Contracts.V1;
using Calibration.Services.Tests.Imports;
using Google.Protobuf;
using Grpc.Core;
using static Calibration.Services.Tests.Orders.OrderDesk;
using ItemStage = Calibration.Contracts.V1.OrderItem.Types.State;
using OrderStage = Calibration.Contracts.V1.Order.Types.State;

namespace Calibration.Services.Tests.Orders;

public sealed class OrderTests(Systems systems)
{
    private const string List =
        "名称,出厂编号,量程,输出,使用单位,检定日期\n压力变送器,T-1,0~2MPa,4~20mA,示例化工厂,2024.3.12\n压力变送器,T-2,0~2MPa,4~20mA,示例化工厂,\n";

    [Fact]
    public async Task An_item_follows_its_verification_to_hand_over_and_through_a_replacement()
    {
        var (lab, record) = (await NewLabAsync(), LabWork.Case("jjg882-annex-d"));
        var instrument = (await lab.RegisterAsync(record)).InstrumentId;
        var request = Request(record.Customer, new NewOrderItem { InstrumentId = instrument });
        request.Details.ReceivedOn = record.Date;
        var order = await lab.Reception().CreateOrderAsync(request);
        HandOverOrderItemsRequest Hand(bool instruments, Handover? way = null) =>
            new()
            {
                RequestId = NewId,
                OrderId = order.Id,
                ItemIds = { order.Items[0].SlipNumber },
                Instruments = instruments,
                Certificates = !instruments,
                Handover = way,
            };

        var id = await lab.OpenAsync(record, register: false);
        Assert.Equal(lab.Verifier.Person.Id, (await lab.UntilAsync(order, ItemStage.InWork)).Items[0].Assignee.Id);
        await Refused.WithAsync(
            "ORDER_ITEM_NOT_DONE",
            lab.Reception().HandOverOrderItemsAsync(Hand(instruments: true))
        );
        await Refused.WithAsync(
            "ORDER_ITEM_IN_WORK",
            lab.Reception().CloseOrderItemsAsync(Close(order, ItemStage.Cancelled))
        );
        var document = await lab.IssueAsync(id);
        var ready = await lab.UntilAsync(order, ItemStage.Ready);
        var half = await lab.Reception().HandOverOrderItemsAsync(Hand(instruments: true));
        var posted = new Handover { Method = Handover.Types.Method.Courier, TrackingNumber = "SF0012" };
        var whole = await lab.Reception().HandOverOrderItemsAsync(Hand(instruments: false, posted));

        Assert.Equal((document.Number, document.IssueDate), (ready.Items[0].DocumentNumber, ready.Items[0].ReadyOn));
        Assert.Equal(
            (OrderStage.Ready, OrderStage.Ready, OrderStage.Completed),
            (ready.State, half.State, whole.State)
        );
        Assert.Equal(lab[Role.Receptionist].Person.Id, whole.Items[0].CertificateHandover.By.Id);

        // The instrument comes again while its old certificate is being replaced.
        var second = await lab.Reception().CreateOrderAsync(new(request) { RequestId = NewId });
        await lab.WithdrawAsync(document, "名称有误", replace: true);
        await lab.InStateAsync(id, Verification.Types.State.Open);
        var replacement = await lab.IssueAsync(id);
        Assert.Equal(replacement.Id, (await lab.UntilAsync(order, ItemStage.Ready)).Items[0].DocumentId);
        Assert.Equal(OrderStage.Received, (await lab.Reception().GetOrderAsync(new() { OrderId = second.Id })).State);
    }

    [Fact]
    public async Task A_receptionist_adds_a_customer_and_its_instruments_from_a_list_and_can_revise_nothing()
    {
        var lab = await NewLabAsync();
        var client = lab[Role.Receptionist].Client;
        var list = await ReadAsync(List);
        var order = await client.Orders.CreateOrderAsync(Request(list.Customer, list.Items));
        var first = await client.Instruments.GetInstrumentAsync(new() { InstrumentId = order.Items[0].InstrumentId });
        var again = await ReadAsync(List.Replace("T-2,0~2MPa", "T-2,0~6MPa", StringComparison.Ordinal));

        Assert.Equal(
            ("示例化工厂", "JJG 882-2019", "2024-03-12"),
            (first.Customer, first.Details.Procedure, first.Results[0].Date)
        );
        Assert.Equal(20, first.Details.Settings.Transmitter.Output.Upper);
        Assert.Equal(order.Items.Select(item => item.InstrumentId), again.Items.Select(item => item.InstrumentId));
        Assert.Equal(2, again.Items[1].Instrument.Device.Range.Upper);
        Assert.Contains(again.Report.Warnings, warning =>
            warning.Message.Contains("register stays", StringComparison.Ordinal)
        );
        Task[] forbidden =
        [
            client.Instruments.ReviseInstrumentAsync(new() { RequestId = NewId }).ResponseAsync,
            client.Customers.ReviseCustomerAsync(new() { RequestId = NewId }).ResponseAsync,
            client.Standards.SuspendStandardAsync(new() { RequestId = NewId }).ResponseAsync,
            client.Register.ImportLedgerAsync(ImportRequests.Csv(List)).ResponseAsync,
        ];
        foreach (var call in forbidden)
        {
            Assert.Equal(StatusCode.PermissionDenied, (await Refused.ByAsync(call)).Code);
        }

        async Task<OrderList> ReadAsync(string text) =>
            await client.Orders.ReadOrderListAsync(
                new()
                {
                    File = new() { Name = "清单.csv", Content = ByteString.CopyFromUtf8(text) },
                }
            );
    }

    [Fact]
    public async Task Numbers_have_no_gaps_whatever_is_refused_repeated_or_sent_at_once()
    {
        var lab = await NewLabAsync();
        var request = Request("甲厂", NewItem("A"));
        var first = await lab.Reception().CreateOrderAsync(request);

        Assert.Equal(first, await lab.Reception().CreateOrderAsync(request));
        await Refused.WithAsync(
            "ORDER_INSTRUMENT_OPEN",
            lab.Reception().CreateOrderAsync(Request("甲厂", NewItem("a")))
        );
        await Refused.WithAsync(
            "ORDER_INSTRUMENT_TWICE",
            lab.Reception().CreateOrderAsync(Request("乙厂", NewItem("B"), NewItem("B")))
        );
        var rest = await Task.WhenAll(
            "CDEF".Select(serial =>
                lab.Reception().CreateOrderAsync(Request("甲厂", NewItem($"{serial}"))).ResponseAsync
            )
        );

        Assert.Equal(
            ["0001", "0002", "0003", "0004", "0005"],
            rest.Append(first).Select(order => order.Number[^4..]).Order(StringComparer.Ordinal)
        );
        Assert.Single((await lab.Reader.Client.Customers.ListCustomersAsync(new())).Customers);
    }

    [Fact]
    public async Task Orders_are_found_filtered_sorted_and_exported()
    {
        var lab = await NewLabAsync();
        var (orders, late) = (lab.Reception(), Request("=中石化", NewItem("007"), NewItem("X-2")));
        (late.Details.ReceivedOn, late.Details.PromisedOn, late.AssigneeId) = (
            "2024-01-02",
            "2024-01-09",
            lab.Verifier.Person.Id
        );
        late.Items[1].Details = new() { Service = OrderItemDetails.Types.Service.Calibration };
        var one = await orders.CreateOrderAsync(late);
        var two = await orders.CreateOrderAsync(Request("中药厂", NewItem("Y-1")));
        var three = await orders.CreateOrderAsync(Request("电厂", NewItem("Z-1")));
        await orders.CloseOrderItemsAsync(Close(three, ItemStage.Returned));

        Assert.Equal("transmitter-calibration", one.Items[1].Details.Procedure);
        foreach (
            var (filter, found) in new (OrderFilter, Order)[]
            {
                (new() { Query = "石化" }, one),
                (new() { Query = "ｙ-1" }, two),
                (new() { Query = three.Items[0].SlipNumber }, three),
                (new() { Late = true }, one),
                (new() { AssigneeId = lab.Verifier.Person.Id }, one),
                (new() { Unassigned = true }, two),
                (new() { States = { OrderStage.Completed } }, three),
                (new() { ReceivedFrom = "2024-01-02", ReceivedTo = "2024-01-02" }, one),
                (new() { InstrumentId = two.Items[0].InstrumentId }, two),
            }
        )
        {
            Assert.Equal(
                found.Number,
                Assert.Single((await orders.ListOrdersAsync(new() { Filter = filter })).Orders).Number
            );
        }

        Assert.Equal([three.Id, two.Id, one.Id], await PagedAsync(""));
        Assert.Equal([one.Id, three.Id, two.Id], await PagedAsync("customer"));
        Assert.Equal([one.Id, two.Id, three.Id], await PagedAsync("promised"));
        Assert.Equal([three.Id, two.Id, one.Id], await PagedAsync("state desc"));
        Assert.Equal(
            one.Items[1].Id,
            (await orders.FindOrderCodeAsync(new() { Code = one.Items[1].SlipNumber.ToLowerInvariant() })).ItemId
        );
        Assert.Null((await orders.FindOrderCodeAsync(new() { Code = one.Number + "-03" })).Order);
        Assert.Null((await (await NewLabAsync()).Reception().FindOrderCodeAsync(new() { Code = one.Number })).Order);
        var file = await orders.ExportOrdersAsync(new() { Format = "csv", OrderBy = "number" });
        var lines = Encoding.UTF8.GetString(file.Content.Span).TrimEnd().Split('\n');
        Assert.Equal(5, lines.Length);
        Assert.DoesNotContain(",=中石化", lines[1], StringComparison.Ordinal);
        Assert.Contains("已退检", lines[4], StringComparison.Ordinal);

        async Task<List<string>> PagedAsync(string by)
        {
            var first = await orders.ListOrdersAsync(new() { OrderBy = by, PageSize = 2 });
            var next = await orders.ListOrdersAsync(new() { OrderBy = by, PageToken = first.NextPageToken });
            return [.. first.Orders.Concat(next.Orders).Select(order => order.Id)];
        }
    }

    [Fact]
    public async Task An_import_cannot_be_undone_once_an_order_holds_its_instrument()
    {
        var lab = await NewLabAsync();
        var import = await lab.Registrar.Client.Register.ImportLedgerAsync(ImportRequests.Csv(List));
        await lab.Reception().CreateOrderAsync(Request("示例化工厂", NewItem("T-1")));

        await Refused.WithAsync(
            "IMPORT_IN_USE",
            lab.Registrar.Client.Register.UndoImportAsync(new() { RequestId = NewId, ImportId = import.ImportId })
        );
        Assert.Equal(2, (await lab.Reader.Client.Instruments.ListInstrumentsAsync(new())).Instruments.Count);
    }

    [Fact]
    public async Task The_command_line_receives_a_list_and_returns_one_of_its_items()
    {
        var lab = await NewLabAsync();
        using var folder = new TestFolder();
        await File.WriteAllTextAsync(folder.PathOf("list.csv"), List);
        var environment = lab.System.ClientEnvironment(lab[Role.Receptionist].Client.Token!);

        var received = await Calib.RunAsync(
            environment,
            "order",
            "receive",
            "--list",
            folder.PathOf("list.csv"),
            "--assign",
            lab.Verifier.Person.Name,
            "--shelf",
            "A3",
            "--urgent",
            "--contact",
            "仪表班"
        );
        var number = received.Succeeded().Split(' ')[0];
        var returned = await Calib.RunAsync(
            environment,
            "order",
            "return",
            number,
            "--items",
            "2",
            "--reason",
            "膜片破损"
        );

        Assert.Contains("returned unverified", returned.Succeeded(), StringComparison.Ordinal);
        var items = (await lab.Reception().GetOrderAsync(new() { OrderId = number })).Items;
        Assert.Equal(
            (ItemStage.Received, "A3", true),
            (items[0].State, items[0].Details.Shelf, items[0].Details.Urgent)
        );
        Assert.Equal((ItemStage.Returned, "仪表班"), (items[1].State, items[1].InstrumentHandover.Recipient));
    }

    private static CloseOrderItemsRequest Close(Order order, ItemStage stage) =>
        new()
        {
            RequestId = NewId,
            OrderId = order.Id,
            State = stage,
            Reason = "无法加压",
        };

    private async Task<TestLab> NewLabAsync() => await (await systems.EmbeddedAsync()).NewLabAsync();
}
