using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using Calibration.Records.Imports;
using Calibration.Registry.Customers;
using Calibration.Registry.Imports;
using Calibration.Registry.Instruments;
using Calibration.Registry.Standards;
using Calibration.ServiceDefaults.Api;
using Calibration.ServiceDefaults.Store;

namespace Calibration.Services.Tests.Imports;

/// <summary>Imports into a register that is kept in memory.</summary>
public sealed class ImportDecisionTests
{
    private const string Headings = "器具名称,出厂编号,测量范围,使用单位,生产厂家,型号,管理编号\n";

    private readonly Dictionary<string, CustomerState> customers = [];
    private readonly Dictionary<string, InstrumentState> instruments = [];
    private readonly Dictionary<string, StandardState> standards = [];
    private int ids;

    [Theory]
    [InlineData("压力表,7,0~1MPa,甲厂", "压力表,7,0~1MPa,乙厂", "", 2)]
    [InlineData("压力表,7,0~1MPa,甲厂", "压力表,7,0~1MPa,乙厂", "7", 1)]
    [InlineData("压力表,7,0~1MPa,甲厂", "压力表,7,0~1MPa,乙厂", "*", 1)]
    [InlineData("压力表,7,0~1MPa,甲厂,丙,Y-100", "压力表,7,0~1MPa,乙厂,丙,Y-100", "", 1)]
    [InlineData("压力表,7,0~1MPa,甲厂,丙", "压力表,7,0~1MPa,乙厂,丙,Y-100", "", 2)]
    [InlineData("压力表,7,0~1MPa,甲厂", "压力表,7,0~1.6MPa,甲厂", "", 1)]
    [InlineData("压力表,7,0~1MPa,甲厂", "耐震压力表,7,0~1000kPa,甲厂", "", 1)]
    [InlineData("压力表,7,0~1MPa,甲厂", "温度计,7,0~100℃,甲厂", "", 2)]
    [InlineData("压力表,7,0~1MPa,甲厂,丙,Y-100", "压力表,7,0~1MPa,甲厂,丙,Y-150", "", 2)]
    [InlineData("压力表,7,0~1MPa,甲厂,丙,Y-100,P1", "压力表,7,0~1MPa,甲厂,丙,Y-150,P1", "", 1)]
    [InlineData("压力表,7,0~1MPa,甲厂", "压力表,7,0~1MPa,", "", 1)]
    [InlineData("压力表,7,0~1MPa,甲厂", "压力表,7,0~25MPa,", "", 2)]
    [InlineData("压力表,7,0~1MPa,", "压力表,7,0~1MPa,甲厂", "", 1)]
    [InlineData("压力表,无,0~1MPa,甲厂,,,P1", "压力表,7,0~1MPa,甲厂,,,P1", "", 1)]
    [InlineData("压力表,7,0~1MPa,甲厂,,,P1", "压力表,8,0~1MPa,甲厂,,,P1", "", 2)]
    [InlineData("压力表,无,0~1MPa,甲厂,,,P1", "压力表,无,0~1MPa,乙厂,,,P1", "", 2)]
    [InlineData("压力变送器,7", "压力表,7", "", 2)]
    public void A_row_is_the_registered_instrument_or_a_second_one(string first, string second, string moved, int count)
    {
        Import(Headings + first);
        var before = instruments.Values.Single();

        Import(new ImportLedgerRequest(ImportRequests.Csv(Headings + second)) { Moved = { moved } });

        Assert.Equal(count, instruments.Count);
        Assert.True(count == 1 || instruments[before.Id].Details.Equals(before.Details));
        Assert.Equal(1, Import(Headings + second).Unchanged);
    }

    [Fact]
    public void Each_change_is_reported_with_its_old_and_new_value()
    {
        Import("器具名称,出厂编号,安装位置,检验时间,证书编号,状态\n压力表,7,泵房,2025.3.12,Z1,在用");

        var report = Import("器具名称,出厂编号,安装位置,检验时间,证书编号,状态\n压力表,7,罐区,2026.3.10,Z2,封存");

        Assert.Equal(
            [
                ("安装位置", "泵房", "罐区"),
                ("检验时间", "2025-03-12", "2026-03-10"),
                ("证书编号", "Z1", "Z2"),
                ("状态", "在用", "停用"),
            ],
            report.Changes.Select(change => (change.Heading, change.OldValueZh, change.NewValueZh))
        );
        Assert.Equal(2, instruments.Values.Single().Standing.Count());
    }

    [Fact]
    public void A_name_suggests_the_procedure_and_a_transmitter_gets_its_output()
    {
        var report = Import(
            "名称,出厂编号,输出信号,检定依据\n差压变送器,1,4-20mA,\n耐震压力表,2,,\n数字压力表,3,,\n温度变送器,4,4-20mA,\n压力表,5,,JJG 49-2013\n表,6,,jjg52\n表,7,,QW 7-2026"
        );

        var details = instruments.Values.Select(instrument => instrument.Details).ToList();
        Assert.Equal(
            ["JJG 882-2019", "JJG 52-2013", "", "", "", "JJG 52-2013", "QW 7-2026"],
            details.Select(one => one.Procedure)
        );
        Assert.Equal(
            new()
            {
                Lower = 4,
                Upper = 20,
                Unit = "mA",
            },
            details[0].Settings.Transmitter.Output
        );
        Assert.Equal(("输出信号: 4-20mA", "检定依据: JJG 49-2013"), (details[3].Remarks, details[4].Remarks));
        Assert.Equal(["A2", "A3", "C5", "D6"], report.Warnings.Select(warning => warning.Cell));
    }

    [Fact]
    public void A_repeated_row_is_a_fault_only_if_it_contradicts_the_first()
    {
        var report = Import(
            "名称,出厂编号,位置,检定日期\n表,A,泵,2025.3.12\n表,A,泵,2026.3.10\n表,B,泵,\n表,B,,\n表,C,泵,\n表,C,罐,"
        );

        Assert.Equal([2, 5], report.Unused.Select(note => note.Row));
        Assert.Equal((3, "B7", false), (report.Added, report.Faults.Single().Cell, report.Applied));
    }

    [Fact]
    public void A_new_row_without_a_name_takes_the_one_above_and_says_so()
    {
        var report = Import("名称,出厂编号,位置\n温度计,A,泵\n,B,罐\n,C,塔");

        Assert.All(instruments.Values, instrument => Assert.Equal("温度计", instrument.Details.Device.Name));
        Assert.Equal(["A3", "A4"], report.Warnings.Select(warning => warning.Cell));
    }

    [Fact]
    public void Kept_text_joins_the_remarks_once()
    {
        const string Ledger = "名称,出厂编号,精度,证书编号\n表,A,二等,Z1";
        Import("名称,出厂编号,备注\n表,A,借出");

        Assert.Equal((1, 1), (Import(Ledger).Updated, Import(Ledger).Unchanged));
        Assert.Equal("借出\n精度: 二等\n证书编号: Z1", instruments.Values.Single().Details.Remarks);
    }

    [Fact]
    public void A_customers_further_rows_add_contacts_and_a_bad_address_is_kept()
    {
        var report = Import(
            "单位名称,联系人,邮箱\n甲厂,设备科,a@example.com\n同上,质量部,见名片\n甲厂,设备科,b@example.com",
            LedgerKind.Customers
        );

        var details = customers.Values.Single().Details;
        Assert.Equal(["设备科", "质量部"], details.Contacts.Select(contact => contact.Name));
        Assert.Equal(("邮箱: 见名片", "C4"), (details.Remarks, report.Faults.Single().Cell));
    }

    [Fact]
    public void Standards_of_any_quantity_are_taken_and_none_gets_anothers_certificate()
    {
        Import(
            "名称,出厂编号,测量范围,证书编号,检定日期,周期\n数字压力计,S1,0~2.5MPa,Z1,2026.3.12,1年\n温度计,S2,0~50℃,,2026.3.12,1年",
            LedgerKind.Standards
        );

        var other = Import(
            "名称,出厂编号,测量范围,证书编号,有效期至\n活塞式压力计,S1,1~60MPa,Z9,2028.1.1",
            LedgerKind.Standards
        );

        var (gauge, thermometer) = (standards.Values.First(), standards.Values.Last());
        Assert.Equal("2027-03-11", gauge.Certificates.Single().Certificate.ValidUntil);
        Assert.Equal(
            (true, 0, "检定日期: 2026.3.12"),
            (thermometer.Details.Auxiliary, thermometer.Certificates.Count, thermometer.Details.Remarks)
        );
        Assert.Equal("B2", other.Faults.Single().Cell);
    }

    [Fact]
    public void An_import_is_undone_only_while_its_entries_say_what_it_left()
    {
        Import("名称,出厂编号,位置\n表,A,泵");
        var before = instruments.Values.Single();
        Import("名称,出厂编号,位置,有效期至\n表,A,罐,2027.1.1");
        var after = instruments.Values.Single();
        var retired = after with { Status = Instrument.Types.Status.Retired };

        var events = Undo(after with { Revision = 9 }, []).Single().Events;

        Assert.Equal(before.ToMessage(""), ImportPlan.Preview(after, after.Id, events).ToMessage(""));
        Assert.Equal("IMPORT_IN_USE", Assert.Throws<RefusalException>(() => Undo(retired, [])).Reason);
        Assert.Contains(
            "表 A is in use",
            Assert.Throws<RefusalException>(() => Undo(after, new() { [after.Id] = new("is in use", "在用") })).Message,
            StringComparison.Ordinal
        );

        List<PlannedEntry> Undo(InstrumentState now, Dictionary<string, Text> dependents) =>
            UndoImportDecision.Decide(
                "imp",
                [new EntryStates<InstrumentState>(after.Id, before, after, now)],
                dependents
            );
    }

    private static void Apply<TState>(Dictionary<string, TState> states, List<PlannedEntry> entries)
        where TState : class, IState<TState> =>
        entries.ForEach(entry =>
            states[entry.Id] = ImportPlan.Preview(states.GetValueOrDefault(entry.Id), entry.Id, entry.Events)
        );

    private LedgerImport Import(string csv, LedgerKind kind = LedgerKind.Instruments) =>
        Import(ImportRequests.Csv(csv, kind));

    private LedgerImport Import(ImportLedgerRequest request)
    {
        var known = new KnownEntries([.. customers.Values], [.. instruments.Values], [.. standards.Values]);
        var file = ImportFile.Read(request, [], new(2026, 12, 20));
        var plan = ImportLedgerDecision.Decide(
            request,
            file,
            known,
            new([new() { Id = "QW 7-2026" }]),
            new(default, new(2026, 12, 20)),
            prefix => $"{prefix}_{++ids}"
        );
        Apply(customers, plan.Customers);
        Apply(instruments, plan.Instruments);
        Apply(standards, plan.Standards);
        return plan.Report;
    }
}
