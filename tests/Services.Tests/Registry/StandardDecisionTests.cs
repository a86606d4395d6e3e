using Calibration.Contracts.V1;
using Calibration.Registry.Preparation;
using Calibration.Registry.Recalls;
using Calibration.Registry.Rooms;
using Calibration.Registry.Standards;
using static Calibration.Services.Tests.Registry.Shelf;
using Cause = Calibration.Contracts.V1.Suspension.Types.Cause;
using Status = Calibration.Contracts.V1.Standard.Types.Status;

namespace Calibration.Services.Tests.Registry;

public sealed class StandardDecisionTests
{
    private static readonly Moment Moment = new(Now, Today);

    private readonly Shelf shelf = new();

    public StandardDecisionTests() => shelf.AddGauge("A");

    private StandardState Gauge => shelf["A"];

    [Fact]
    public void A_serial_is_one_standards_for_each_quantity_and_an_instrument_must_be_that_device()
    {
        var details = new StandardDetails { Device = Instrument("A").Details.Device };

        Refused("STANDARD_EXISTS", () => DescribeStandard.Decide(null, details, null, [Gauge], []));
        Refused("ANOTHER_INSTRUMENT", () => DescribeStandard.Decide(null, details, Instrument("B"), [], []));
        Assert.True(DescribeStandard.Decide(null, new(details) { Auxiliary = true }, null, [Gauge], []).Auxiliary);
        Assert.Equal("ins_A", DescribeStandard.Decide(Gauge, details, null, [Gauge], [Instrument("A")]).InstrumentId);
    }

    [Fact]
    public void A_certificate_is_corrected_only_with_a_reason_and_a_repeat_is_no_news()
    {
        var known = Gauge.Certificates[0].Certificate;
        var other = new StandardCertificate(known) { ValidUntil = "2029-01-01" };

        Assert.Empty(RecordCertificate.Decide(known, "", Gauge, Moment));
        Assert.IsType<CertificateRecorded>(Assert.Single(RecordCertificate.Decide(other, "笔误", Gauge, Moment)));
        Refused("CERTIFICATE_ENTERED", () => RecordCertificate.Decide(other, "", Gauge, Moment));
        Refused("VALIDITY_NEEDED", () => RecordCertificate.Decide(new() { Number = "2" }, "", Gauge, Moment));
        Refused("DATE_IN_FUTURE", () =>
            RecordCertificate.Decide(new(known) { Date = "2026-06-02" }, "", Gauge, Moment)
        );
    }

    [Fact]
    public void A_notice_and_a_withdrawal_each_order_a_recall_from_the_last_good_day()
    {
        var notice = Order(RecordCertificate.Decide(new() { Number = "N", Failed = true }, "", Gauge, Moment));
        var withdrawal = Order(WithdrawCertificate.Decide(new() { Number = "A-0" }, Gauge, Moment));

        Assert.Equal(
            (Cause.VerificationFailed, "2025-01-01"),
            (notice.Suspension.Cause, notice.Suspension.DoubtfulSince)
        );
        Assert.Equal(
            (Cause.CertificateWithdrawn, "A-0"),
            (withdrawal.Suspension.Cause, withdrawal.Suspension.Certificate)
        );
        shelf.Certify("A", "2026-01-01", by: "B", under: "B-0");
        Refused("CERTIFICATE_ISSUED_HERE", () => WithdrawCertificate.Decide(new() { Number = "A-1" }, Gauge, Moment));
    }

    [Theory]
    [InlineData(1.0003, 1)]
    [InlineData(1.00031, 2)]
    public void A_check_on_its_limit_passes_and_one_past_it_orders_a_recall(double value, int steps) =>
        Assert.Equal(
            steps,
            RecordIntermediateCheck
                .Decide(
                    new()
                    {
                        Value = value,
                        Reference = 1,
                        LimitPercent = 0.03,
                    },
                    Gauge,
                    Moment
                )
                .Count()
        );

    [Fact]
    public void A_check_needs_a_reference_and_a_limit_that_means_something()
    {
        Refused("CHECK_REFERENCE_NEEDED", () =>
            RecordIntermediateCheck.Decide(new() { Value = 1, Unit = "Pa" }, Gauge, Moment)
        );
        Refused("CHECK_LIMIT_NEEDED", () =>
            RecordIntermediateCheck.Decide(new() { Value = 1, Reference = 1 }, Gauge, Moment)
        );
        Refused("CHECK_LIMIT_NEEDED", () => RecordIntermediateCheck.Decide(
                new()
                {
                    Value = 1,
                    Reference = 0,
                    LimitPercent = 1,
                },
                Gauge,
                Moment
            ));
    }

    [Fact]
    public void A_second_suspension_counts_only_if_it_says_more_and_only_a_suspended_standard_is_reinstated()
    {
        Assert.Empty(ReinstateStandard.Decide(new(), Gauge, Today));
        shelf.Append("A", new StandardDoubted(Order(SuspendStandard.Decide(new(), Gauge, Moment)).Suspension, Now));

        Assert.Empty(SuspendStandard.Decide(new(), Gauge, Moment));
        Assert.Equal(
            "2024-01-01",
            Order(
                SuspendStandard.Decide(new() { DoubtfulSince = "2024-01-01" }, Gauge, Moment)
            ).Suspension.DoubtfulSince
        );
        Assert.Single(ReinstateStandard.Decide(new(), Gauge, Today));
        Assert.Empty(SetStandardStatus.Decide(new() { Status = Status.InService }, Gauge));
    }

    [Fact]
    public void A_loan_is_to_another_lab_and_ends_once()
    {
        Refused("BORROWER_IS_OWNER", () => LendStandard.Decide(new() { LabId = LabId }, Gauge, Today));
        Refused("LOAN_OVER", () => LendStandard.Decide(new() { LabId = "lab_2", Until = "2026-05-31" }, Gauge, Today));
        Refused("LOAN_UNKNOWN", () => EndLoan.Decide("lab_2", Gauge, Today));

        shelf.Append("A", LendStandard.Decide(new() { LabId = "lab_2" }, Gauge, Today));
        shelf.Append("A", EndLoan.Decide("lab_2", Gauge, Today));

        Assert.Equal("2026-06-01", Assert.Single(Gauge.Loans).Until);
        Assert.Empty(EndLoan.Decide("lab_2", Gauge, Today));
    }

    [Fact]
    public void A_recall_entry_is_closed_as_withdrawn_only_once_its_document_is()
    {
        var request = new DecideRecallEntryRequest { Decision = RecallEntry.Types.Decision.Withdrawn };

        Refused("DOCUMENT_NOT_WITHDRAWN", () => DecideRecallEntry.Decide(request, new() { Document = new() }));
        Assert.Single(DecideRecallEntry.Decide(request, new() { Document = new() { Withdrawn = true } }));
    }

    [Fact]
    public void A_room_that_is_set_as_it_was_is_no_news() =>
        Assert.Empty(
            SetRoom.Decide(
                new()
                {
                    Name = " 101 ",
                    Gravity = new() { City = "北京" },
                },
                new("room_1", "101", new() { City = "北京" })
            )
        );

    [Theory]
    [InlineData("国家压力基准", true)]
    [InlineData("National primary pressure standard", true)]
    [InlineData("国家压力工作基准", false)]
    [InlineData("0.005 级活塞式压力计标准装置", false)]
    public void What_a_record_is_traced_to_ends_the_chain_and_is_primary_by_its_name(string name, bool primary)
    {
        shelf.Append(
            "A",
            RegisterFromRecord.Describe(
                Gauge,
                new(Gauge.Details.Device) { Certificate = "新", TracedTo = name },
                false,
                Now
            )
        );

        Assert.Equal(
            new() { Name = name, Primary = primary },
            Assert.Single(Gauge.Certificate("新")!.Certificate.Chain).Device
        );
    }

    private static RecallOrder Order(IEnumerable<object> decided) => Assert.IsType<RecallOrder>(decided.Last());
}
