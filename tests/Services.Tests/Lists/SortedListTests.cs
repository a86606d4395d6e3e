using Calibration.Contracts.Api;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Calibration.Services.Tests.Imports;
using Calibration.Services.Tests.Registry;
using Grpc.Core;
using Npgsql;
using Status = Calibration.Contracts.V1.Document.Types.Status;

namespace Calibration.Services.Tests.Lists;

public sealed class SortedListTests(Systems systems)
{
    private const string Ledger = """
        名称,出厂编号,管理编号,使用单位,有效期至
        压力变送器,PT-10,,中原示例水务（一厂）,2021-05-01
        压力变送器,pt-2,,北方示例化工,2021-03-01
        差压变送器,PT-100,,上游示例电厂,
        压力表,,A-1,北方示例化工,2021-03-01
        压力表,PT-9,,,2022-01-01
        """;

    // By pinyin, 北 comes before 上 and 中. By code point it would come last.
    [Theory]
    [InlineData("serial", "pt-2 PT-9 PT-10 PT-100 A-1")]
    [InlineData("serial desc", "PT-100 PT-10 PT-9 pt-2 A-1")]
    [InlineData("device", "PT-100 pt-2 PT-10 A-1 PT-9")]
    [InlineData("owner desc", "PT-10 PT-100 * * PT-9")]
    [InlineData("validUntil", "* * PT-10 PT-9 PT-100")]
    [InlineData("validUntil desc", "PT-9 PT-10 * * PT-100")]
    public async Task Instruments_come_in_order_across_pages_with_empty_values_last(string orderBy, string expected)
    {
        var client = (await ImportedAsync()).Registrar.Client;

        foreach (var size in new[] { 1, 2, 50 })
        {
            var marks = (await InstrumentsAsync(client, new() { OrderBy = orderBy, PageSize = size })).ConvertAll(
                MarkOf
            );

            Assert.Equal(5, marks.Distinct().Count());
            Assert.Equal(
                expected.Split(' '),
                marks.Zip(expected.Split(' '), (mark, wanted) => wanted == "*" ? "*" : mark)
            );
        }
    }

    [Fact]
    public async Task A_page_token_keeps_its_place_when_rows_are_added_and_serves_no_other_order()
    {
        var client = (await ImportedAsync()).Registrar.Client;
        var first = await client.Instruments.ListInstrumentsAsync(new() { OrderBy = "serial", PageSize = 2 });
        await client.Register.ImportLedgerAsync(ImportRequests.Csv("名称,出厂编号\n压力表,PT-1\n压力表,PT-11"));

        var rest = await InstrumentsAsync(client, new() { OrderBy = "serial", PageToken = first.NextPageToken });

        Assert.Equal(["PT-10", "PT-11", "PT-100", "A-1"], rest.Select(MarkOf));
        Assert.Equal("pageToken", await FaultAsync(new() { OrderBy = "serial desc", PageToken = first.NextPageToken }));
        Assert.Equal("pageToken", await FaultAsync(new() { OrderBy = "serial", PageToken = "第二页" }));
        Assert.Equal("orderBy", await FaultAsync(new() { OrderBy = "colour" }));

        async Task<string> FaultAsync(ListInstrumentsRequest request) =>
            ApiError
                .From(await Assert.ThrowsAsync<RpcException>(() => InstrumentsAsync(client, request)))
                .Fields[0]
                .Field;
    }

    [Fact]
    public async Task Instruments_and_due_dates_are_found_by_the_customers_name()
    {
        var client = (await ImportedAsync()).Registrar.Client;

        var found = await InstrumentsAsync(client, new() { Query = "北方", OrderBy = "serial" });
        var customers = await client.Customers.ListCustomersAsync(new() { OrderBy = "name" });
        var due = await Eventually.ReadAsync(
            () => client.Schedule.ListDueAsync(new() { OrderBy = "dueDate desc" }).ResponseAsync,
            list => list.Items.Count == 5
        );
        var overdue = new ListDueRequest
        {
            States = { DueItem.Types.State.Overdue },
            OrderBy = "owner",
            PageSize = 3,
        };
        var firstPage = await client.Schedule.ListDueAsync(overdue);
        var lastPage = await client.Schedule.ListDueAsync(new(overdue) { PageToken = firstPage.NextPageToken });

        Assert.Equal(["pt-2", "A-1"], found.Select(MarkOf));
        Assert.Equal("PT-10", MarkOf(Assert.Single(await InstrumentsAsync(client, new() { Query = "水务(一厂)" }))));
        Assert.Equal("北上中", string.Concat(customers.Customers.Select(customer => customer.Details.Name[0])));
        Assert.Equal(
            ["2022-01-01", "2021-05-01", "2021-03-01", "2021-03-01", ""],
            due.Items.Select(item => item.DueDate)
        );
        Assert.Equal("北北中", string.Concat(firstPage.Items.Select(item => item.Customer[0])));
        Assert.Equal("PT-9", Assert.Single(lastPage.Items).Serial);
        Assert.Equal(
            "PT-10",
            Assert.Single((await client.Schedule.ListDueAsync(new() { Query = "水务(一" })).Items).Serial
        );
    }

    [Fact]
    public async Task An_instrument_sorts_by_the_result_that_stands()
    {
        var client = (await ImportedAsync()).Registrar.Client;
        var known = (await InstrumentsAsync(client, new())).ToDictionary(MarkOf, instrument => instrument.Id);
        await EnterAsync("PT-9", new() { Verdict = Verdict.Fail });
        await EnterAsync("pt-2", new() { Verdict = Verdict.Pass, Kind = Contracts.V1.Record.Types.Kind.InService });
        var struck = await EnterAsync("A-1", new() { Verdict = Verdict.Pass, ValidUntil = "2025-01-01" });
        await client.Instruments.StrikePaperResultAsync(
            new()
            {
                RequestId = Desk.NewId,
                InstrumentId = struck.Id,
                ResultId = struck.Results[^1].Id,
                Reason = "录错",
            }
        );

        var sorted = await InstrumentsAsync(client, new() { OrderBy = "validUntil desc", PageSize = 1 });

        Assert.Equal(["2021-05-01", "2021-03-01", "2021-03-01", "", ""], sorted.Select(one => one.ValidUntil));

        async Task<Instrument> EnterAsync(string mark, InstrumentResult result) =>
            await client.Instruments.RecordPaperResultAsync(
                new()
                {
                    RequestId = Desk.NewId,
                    InstrumentId = known[mark],
                    Result = new(result) { Date = "2024-01-02" },
                }
            );
    }

    [Fact]
    public async Task Documents_and_verifications_are_filtered_by_date_customer_verdict_and_status()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        var today = lab.Lab.DateAt(new Desk(lab).Journal.Clock.GetUtcNow());
        var expired = await lab.IssueAsync(ListedWork.Transmitter("T-10", "中原示例水务", "2020-06-03"));
        var valid = await lab.IssueAsync(ListedWork.Transmitter("T-9", "北方示例化工", today.Iso()));
        var notice = await lab.IssueAsync(ListedWork.Transmitter("T-8", "北方示例化工", "2020-06-04", fails: true));
        var client = lab.Reader.Client;

        Assert.Equal([notice.Id, valid.Id, expired.Id], await IdsAsync(new()));
        Assert.Equal([expired.Id, valid.Id, notice.Id], await IdsAsync(new() { OrderBy = "device desc" }));
        Assert.Equal([valid.Id, expired.Id, notice.Id], await IdsAsync(new() { OrderBy = "validUntil desc" }));
        Assert.Equal([valid.Id, notice.Id, expired.Id], await IdsAsync(new() { OrderBy = "customer" }));
        Assert.Equal([expired.Id], await IdsAsync(new() { Status = Status.Expired }));
        Assert.Equal([notice.Id, valid.Id], await IdsAsync(new() { Status = Status.Valid }));
        Assert.Equal([valid.Id], await IdsAsync(new() { Customer = "化工", Verdict = Verdict.Pass }));
        Assert.Equal([notice.Id], await IdsAsync(new() { WorkedFrom = "2020-06-04", WorkedTo = "2020-06-04" }));
        Assert.Equal(3, (await IdsAsync(new() { IssuedFrom = expired.IssueDate, IssuedTo = notice.IssueDate })).Count);
        Assert.Empty(await IdsAsync(new() { IssuedTo = today.AddDays(-1).Iso() }));
        await lab.WithdrawAsync(expired, "数据有误");
        Assert.Equal([expired.Id], await IdsAsync(new() { Status = Status.Withdrawn }));
        Assert.Empty(await IdsAsync(new() { Status = Status.Expired }));

        var byDate = await client.Verifications.ListVerificationsAsync(new() { OrderBy = "date", To = "2020-12-31" });
        var failed = await client.Verifications.ListVerificationsAsync(
            new() { Verdict = Verdict.Fail, Procedure = notice.Procedure }
        );
        Assert.Equal(["T-10", "T-8"], byDate.Verifications.Select(summary => summary.Serial));
        Assert.Equal("T-8", Assert.Single(failed.Verifications).Serial);

        async Task<List<string>> IdsAsync(ListDocumentsRequest request) =>
            [.. (await client.Documents.ListDocumentsAsync(request)).Documents.Select(document => document.Id)];
    }

    [Fact]
    public async Task Every_character_has_a_key_and_a_sorted_page_can_be_read_from_an_index()
    {
        await using var database = new NpgsqlConnection((await systems.EmbeddedAsync()).ConnectionString);
        await database.OpenAsync();
        await using var keys = new NpgsqlCommand(
            """
            select min(length(registry.sort_key(run))) from (
              select string_agg(chr(code), '') run from generate_series(1, 1114111) code
              where code not between 55296 and 57343 group by code / 100) runs
            """,
            database
        );
        await using var plan = new NpgsqlCommand(
            """
            set enable_sort = off;
            explain (format json) select * from registry.mt_doc_instruments d where tenant_id = 'lab'
              and (registry.sort_key(data #>> '{details,device,serial}'), d.id) < (registry.sort_key('PT-2'), 'ins')
              order by registry.sort_key(data #>> '{details,device,serial}') desc, d.id desc limit 51
            """,
            database
        );

        Assert.True((int)(await keys.ExecuteScalarAsync())! > 0);
        Assert.Contains(
            "instruments_sorted_by_serial",
            (string)(await plan.ExecuteScalarAsync())!,
            StringComparison.Ordinal
        );
    }

    private static string MarkOf(Instrument instrument) =>
        instrument.Details.Device.Serial + instrument.Details.AssetNumber;

    private static async Task<List<Instrument>> InstrumentsAsync(
        CalibrationClient client,
        ListInstrumentsRequest request
    )
    {
        List<Instrument> all = [];
        do
        {
            var page = await client.Instruments.ListInstrumentsAsync(request);
            all.AddRange(page.Instruments);
            request.PageToken = page.NextPageToken;
        } while (request.PageToken.Length > 0);
        return all;
    }

    private async Task<TestLab> ImportedAsync()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        await lab.Registrar.Client.Register.ImportLedgerAsync(ImportRequests.Csv(Ledger));
        return lab;
    }
}
