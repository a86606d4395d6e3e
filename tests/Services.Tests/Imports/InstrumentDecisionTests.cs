using Calibration.Contracts.V1;
using Calibration.Registry.Customers;
using Calibration.Registry.Imports;
using Calibration.Registry.Instruments;
using Calibration.ServiceDefaults.Api;

namespace Calibration.Services.Tests.Imports;

public sealed class InstrumentDecisionTests
{
    private static readonly KnownProcedures Procedures = new([new() { Id = "QW 7-2026" }]);
    private static readonly DateOnly Today = new(2026, 3, 12);

    private static readonly InstrumentState Gauge = ImportPlan.Preview<InstrumentState>(
        null,
        "ins_1",
        [
            new InstrumentRegistered(Details("cus_1")),
            new ResultRecorded(
                new()
                {
                    Id = "res_1",
                    Paper = true,
                    Number = "Z1",
                    Date = "2025-03-12",
                }
            ),
            new ResultRecorded(new() { Id = "doc_1", Date = "2026-01-05" }),
        ]
    );

    [Fact]
    public void A_serial_is_taken_only_under_the_same_owner()
    {
        Assert.Equal(
            "INSTRUMENT_EXISTS",
            Refused(() => RegisterInstrumentDecision.Decide(new() { Details = Details("cus_1") }, [Gauge], Procedures))
        );
        Assert.Equal(
            "cus_2",
            RegisterInstrumentDecision
                .Decide(new() { Details = Details("cus_2") }, [Gauge], Procedures)
                .Details.CustomerId
        );
    }

    [Theory]
    [InlineData("QW 7-2026", true)]
    [InlineData("JJG 52-2013", true)]
    [InlineData("JJG 882-2019", true)]
    [InlineData("JJG 875-2019", false)]
    public void A_procedure_may_be_built_in_the_labs_own_or_a_template(string id, bool known) =>
        Assert.Equal(
            known ? null : "INVALID_REQUEST",
            Refused(() =>
                RegisterInstrumentDecision.Decide(
                    new() { Details = new(Details("")) { Procedure = id } },
                    [],
                    Procedures
                )
            )
        );

    [Fact]
    public void A_revision_that_changes_nothing_is_no_event_and_a_stale_one_is_refused()
    {
        Assert.Empty(ReviseInstrumentDecision.Decide(new() { Details = Details("cus_1") }, Gauge, [Gauge], Procedures));
        Assert.Empty(SetInstrumentStatusDecision.Decide(new() { Status = Instrument.Types.Status.InService }, Gauge));
        Assert.Equal(
            "ENTRY_CHANGED",
            Refused(() =>
                ReviseInstrumentDecision.Decide(
                    new() { Details = Details(""), ExpectedVersion = 7 },
                    Gauge,
                    [],
                    Procedures
                )
            )
        );
    }

    [Theory]
    [InlineData("Z2", "2026-03-12", null)]
    [InlineData("Z2", "2026-03-13", "DATE_IN_FUTURE")]
    [InlineData("Z1", "2026-03-12", "RESULT_EXISTS")]
    public void A_paper_result_is_new_and_not_ahead(string number, string date, string? reason) =>
        Assert.Equal(
            reason,
            Refused(() =>
                RecordPaperResultDecision.Decide(
                    new()
                    {
                        Result = new() { Number = number, Date = date },
                    },
                    Gauge,
                    Procedures,
                    Today,
                    "res_2"
                )
            )
        );

    [Theory]
    [InlineData("res_1", null)]
    [InlineData("doc_1", "RESULT_NOT_PAPER")]
    [InlineData("res_9", "NOT_REGISTERED")]
    public void Only_a_paper_result_is_struck(string id, string? reason) =>
        Assert.Equal(reason, Refused(() => StrikePaperResultDecision.Decide(new() { ResultId = id }, Gauge)));

    [Fact]
    public void A_customers_name_is_its_own()
    {
        var customer = new CustomerState("cus_1", 1, new() { Name = "甲厂" });

        Assert.Equal(
            "CUSTOMER_EXISTS",
            Refused(() => RegisterCustomerDecision.Decide(new() { Details = new() { Name = "甲厂" } }, [customer]))
        );
        Assert.Empty(
            ReviseCustomerDecision.Decide(new() { Details = new() { Name = " 甲厂 " } }, customer, [customer])
        );
    }

    private static InstrumentDetails Details(string owner) =>
        new()
        {
            Device = new() { Name = "压力表", Serial = "7" },
            CustomerId = owner,
        };

    private static string? Refused(Func<object> decide) => ((RefusalException?)Xunit.Record.Exception(decide))?.Reason;
}
