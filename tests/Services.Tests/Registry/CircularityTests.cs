using Calibration.Contracts.V1;
using Calibration.Registry.Preparation;
using Calibration.Registry.Standards;
using static Calibration.Services.Tests.Registry.Shelf;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Services.Tests.Registry;

public sealed class CircularityTests
{
    private const string Circular = "STANDARD_CIRCULAR";

    private readonly Shelf shelf = new();

    public CircularityTests() => Array.ForEach(["A", "B", "C"], serial => shelf.AddGauge(serial));

    [Theory]
    [InlineData(Record.Types.Kind.First)]
    [InlineData(Record.Types.Kind.InService)]
    public void A_standard_does_not_verify_itself(Record.Types.Kind kind) =>
        Refused(Circular, () => shelf.Prepare(new(Work("A", "A")) { Kind = kind }));

    [Theory]
    [InlineData("standard")]
    [InlineData("meter")]
    public void A_standard_is_not_verified_by_one_that_rests_on_it(string field)
    {
        shelf.Certify("B", "2025-06-01", by: "A", under: "A-0", field);
        shelf.Certify("C", "2025-07-01", by: "B", under: "B-1");

        Assert.Contains(
            "A ← C ← B ← A",
            Refused(Circular, () => shelf.Prepare(Work("A", "C"))).Message,
            StringComparison.Ordinal
        );
        Assert.Equal("C-1", shelf.Prepare(Work("X", "C")).Record.Standard.Certificate);
    }

    [Fact]
    public void The_subjects_own_new_certificate_breaks_no_loop_but_the_standards_does()
    {
        shelf.Certify("B", "2025-06-01", by: "A", under: "A-0");
        shelf.CertifyOutside("A", "A-2", "2025-09-01");
        Refused(Circular, () => shelf.Prepare(Work("A", "B")));

        shelf.CertifyOutside("B", "B-2", "2025-10-01");
        shelf.Confirm(shelf.Prepare(Work("A", "B")));
    }

    [Fact]
    public void A_chain_is_sound_if_the_certificates_that_it_cites_are()
    {
        shelf.Certify("C", "2025-06-01", by: "B", under: "B-0");
        shelf.Certify("B", "2025-06-01", by: "A", under: "A-0");

        Assert.Equal("C-1", shelf.Prepare(Work("A", "C")).Record.Standard.Certificate);
    }

    [Fact]
    public void An_in_service_check_and_an_auxiliary_standard_close_no_loop()
    {
        shelf.Certify("B", "2025-06-01", by: "A", under: "A-0");
        shelf.Certify("C", "2025-06-01", by: "A", under: "A-0", "auxiliaries[0]");

        Assert.Single(shelf.Prepare(new(Work("A", "B")) { Kind = Record.Types.Kind.InService }).Standards);
        Assert.Single(shelf.Prepare(Work("A", "C")).Standards);
    }

    [Theory]
    [InlineData("2026-03-11")]
    [InlineData("2026-03-12")]
    [InlineData("2026-03-13")]
    public void Of_two_that_verify_each_other_at_once_the_second_approval_is_refused(string firstDate)
    {
        var second = shelf.Prepare(Work("A", "B", "2026-03-12"));

        shelf.Certify("B", firstDate, by: "A", under: "A-0");

        Refused(Circular, () => shelf.Confirm(second));
    }

    [Fact]
    public void So_is_the_last_of_three()
    {
        var last = shelf.Prepare(Work("A", "C"));

        shelf.Certify("B", "2026-03-12", by: "A", under: "A-0");
        shelf.Certify("C", "2026-03-12", by: "B", under: "B-0");

        Refused(Circular, () => shelf.Confirm(last));
    }

    [Fact]
    public void Later_work_under_the_subjects_later_certificate_stops_no_approval()
    {
        var waiting = shelf.Prepare(Work("A", "B", "2026-03-12"));
        shelf.CertifyOutside("A", "A-2", "2026-04-01");
        shelf.Certify("B", "2026-04-02", by: "A", under: "A-2");

        Assert.Null(Xunit.Record.Exception(() => shelf.Confirm(waiting)));
    }

    [Fact]
    public void A_loop_through_another_labs_standard_that_was_never_lent_is_found_by_its_nameplate()
    {
        shelf.AddGauge("D", "lab_2");
        shelf.Append("D", new StandardRevised(new() { Device = Instrument("D").Details.Device }, ""));
        shelf.AddGauge("E", "lab_2");
        shelf.Append("E", new StandardLent(new() { LabId = LabId, From = "2025-01-01" }));
        shelf.Certify("E", "2025-06-01", by: "D", under: "D-0");

        Refused(Circular, () => shelf.Prepare(Work("D", "E")));
    }

    [Fact]
    public void A_standard_that_once_renewed_itself_serves_for_nothing_and_the_plan_says_so()
    {
        shelf.Certify("A", "2025-06-01", by: "A", under: "A-0");

        Refused(Circular, () => shelf.Prepare(Work("X", "A")));
        var plan = PlanVerification.Decide(
            new() { Procedure = "JJG 59-2022", Date = "2026-03-12" },
            new(Instrument("C")),
            shelf.Equipment
        );
        Assert.Equal(["std_A", "std_B"], plan.StandardIds);
        Assert.Equal("standard_circular", Assert.Single(plan.Plan.Standards[0].Findings).Id);
        Assert.Equal("B", plan.Heading.Standard.Serial);
    }
}
