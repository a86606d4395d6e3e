using Calibration.Contracts.V1;
using Calibration.Registry.MeasurementStandards;
using Calibration.Registry.Preparation;
using Calibration.Registry.Standards;
using static Calibration.Services.Tests.Registry.Shelf;
using Record = Calibration.Contracts.V1.Record;
using Status = Calibration.Contracts.V1.Standard.Types.Status;

namespace Calibration.Services.Tests.Registry;

/// <summary>What a record cites from the register besides its standard: the 计量标准, auxiliary standards, and where certificates lead.</summary>
public sealed class CitationTests
{
    private readonly Shelf shelf = new();

    public CitationTests() => shelf.AddGauge("A");

    [Fact]
    public void Work_that_no_measurement_standard_covers_goes_on_and_cannot_claim_one()
    {
        shelf.AddGauge("B");
        shelf.AddSetUp("乙", "B", "2023-01-01");
        shelf.AddSetUp("丙", "A", "2023-01-01").Procedures[0] = "JJG 882-2019";
        shelf.AddSetUp("丁", "A", "2023-01-01").Status = Status.Retired;

        Assert.Null(shelf.Prepare(Work("X", "A")).Record.MeasurementStandard);
        Refused("MEASUREMENT_STANDARD_UNKNOWN", () =>
            shelf.Prepare(new(Work("X", "A")) { MeasurementStandard = new() { Name = "乙" } })
        );
    }

    [Fact]
    public void A_measurement_standard_holds_from_its_first_day_through_its_last_and_again_once_renewed()
    {
        var details = shelf.AddSetUp("甲", "A", "2026-03-12");
        details.Certificates[0].Date = "2026-03-01";
        var prepared = shelf.Prepare(Work("X", "A", "2026-03-12"));

        Assert.Equal(
            new()
            {
                Name = "甲",
                Range = "(0.1～6) MPa",
                Certificate = "考-1",
                ValidUntil = "2026-03-12",
            },
            prepared.Record.MeasurementStandard
        );
        Refused("MEASUREMENT_STANDARD_UNCERTIFIED", () => shelf.Prepare(Work("X", "A", "2026-02-28")));
        Refused("MEASUREMENT_STANDARD_EXPIRED", () => shelf.Prepare(Work("X", "A", "2026-03-13")));
        Refused("MEASUREMENT_STANDARD_EXPIRED", () =>
            shelf.Confirm(new(prepared) { Record = new(prepared.Record) { Date = "2026-03-13" } })
        );

        details.Certificates.Add(
            new AssessmentCertificate
            {
                Number = "考-1",
                Date = "2026-03-13",
                ValidUntil = "2031-03-12",
            }
        );
        shelf.Confirm(prepared);
        Assert.Equal("2031-03-12", shelf.Prepare(Work("X", "A", "2026-03-13")).Record.MeasurementStandard.ValidUntil);

        details.Range = "(0.1～4) MPa";
        Refused("MEASUREMENT_STANDARD_CHANGED", () => shelf.Confirm(prepared));
        details.Status = Status.OutOfService;
        Refused("MEASUREMENT_STANDARD_OUT_OF_SERVICE", () => shelf.Prepare(Work("X", "A")));
    }

    [Fact]
    public void A_record_gets_the_auxiliaries_that_it_names_and_then_those_in_service_that_go_with_its_standard()
    {
        Array.ForEach(["T1", "T2", "T3"], serial => shelf.AddAuxiliary(serial));
        shelf.Append("T2", new StandardStatusSet(Status.OutOfService, "送检"));
        shelf.AddSetUp("甲", "A", "2030-01-01").AuxiliaryIds.Add(["std_T1", "std_T2"]);
        shelf.SetWeights("A", "砝-1", "2030-01-01");

        var prepared = shelf.Prepare(new(Work("X", "A")) { Auxiliaries = { new Device { Serial = "t3" } } });

        Assert.Equal(["T3-0", "砝-1", "T1-0"], prepared.Record.Auxiliaries.Select(device => device.Certificate));
        Assert.Equal(
            [("standard", false), ("auxiliaries[0]", false), ("auxiliaries[1]", true), ("auxiliaries[2]", true)],
            prepared.Standards.Select(use => (use.Field, use.Implied))
        );
        Assert.Equal(prepared, shelf.Prepare(prepared.Record));
        Refused("STANDARD_AUXILIARY", () => shelf.Prepare(Work("X", "T1")));
        Refused("STANDARD_UNKNOWN", () =>
            shelf.Prepare(new(Work("X", "A")) { Auxiliaries = { new Device { Serial = "T9" } } })
        );
    }

    [Fact]
    public void An_auxiliary_that_is_expired_or_suspended_stops_opening_and_approval()
    {
        shelf.AddAuxiliary("T1", validUntil: "2026-03-12");
        shelf.AddSetUp("甲", "A", "2030-01-01").AuxiliaryIds.Add("std_T1");
        var prepared = shelf.Prepare(Work("X", "A", "2026-03-12"));

        Assert.Equal(
            "auxiliaries[0]",
            Refused("STANDARD_EXPIRED", () => shelf.Prepare(Work("X", "A", "2026-03-13"))).Error.Fields[0].Field
        );
        shelf.Append(
            "T1",
            new StandardDoubted(new() { Cause = Suspension.Types.Cause.Suspended, Date = "2026-04-01" }, Now)
        );
        Refused("STANDARD_SUSPENDED", () => shelf.Confirm(prepared));
    }

    [Fact]
    public void A_weight_set_stops_its_gauge_only_once_its_last_entered_certificate_has_expired()
    {
        var before = shelf.Prepare(Work("X", "A"));
        shelf.SetWeights("A", "", "");
        Assert.Equal("专用砝码", Assert.Single(shelf.Prepare(Work("X", "A")).Record.Auxiliaries).Name);

        shelf.SetWeights("A", "砝-1", "2030-01-01");
        shelf.SetWeights("A", "砝-2", "2026-03-11");

        Assert.Contains(
            "专用砝码",
            Refused("STANDARD_EXPIRED", () => shelf.Prepare(Work("X", "A"))).Message,
            StringComparison.Ordinal
        );
        Refused("STANDARD_EXPIRED", () => shelf.Confirm(before));
    }

    [Fact]
    public void A_weight_set_is_lent_with_its_gauge()
    {
        shelf.AddGauge("B", "lab_2");
        shelf.Append("B", new StandardLent(new() { LabId = LabId, From = "2025-01-01" }));
        shelf.SetWeights("B", "砝-1", "2030-01-01", "lab_2");

        Assert.Equal("lab_2", shelf.Prepare(Work("X", "B")).Standards[1].OwnerLabId);
    }

    [Fact]
    public void A_registered_resistor_that_the_body_names_is_cited_and_must_be_valid()
    {
        shelf.AddAuxiliary("R1", validUntil: "2026-03-11");
        var record = Desk.Case("jjg882-annex-d", work =>
            (work.Date, work.Standard, work.Meter) = ("2026-03-11", null, null)
        );
        record.Instrument = new() { Serial = "X" };
        record.Transmitter.Resistor = new() { Serial = "R1" };

        Assert.Equal("R1-0", Assert.Single(shelf.Prepare(record).Record.Auxiliaries).Certificate);
        Refused("STANDARD_EXPIRED", () => shelf.Prepare(new(record) { Date = "2026-03-12" }));
    }

    [Fact]
    public void A_certificate_gives_its_issuer_and_the_highest_standard_that_it_leads_to()
    {
        shelf.AddGauge("B");
        shelf.Certify("B", "2025-06-01", by: "A", under: "A-0");

        Assert.Equal(
            [("上级院", "国家压力基准"), ("本院", "国家压力基准")],
            "AB"
                .Select(serial => shelf.Prepare(Work("X", $"{serial}")).Record.Standard)
                .Select(device => (device.CertifiedBy, device.TracedTo))
        );
    }

    [Fact]
    public void What_the_register_supplies_cannot_be_forged()
    {
        shelf.AddAuxiliary("T1");
        shelf.AddSetUp("甲", "A", "2030-01-01");
        var record = new Record(Work("X", "A"))
        {
            CustomerAddress = "别处",
            Standard = new()
            {
                Serial = "A",
                CertifiedBy = "别家",
                TracedTo = "别的",
                CertifiedPoints = { new CertifiedPoint { Correction = 0 } },
            },
            MeasurementStandard = new() { ValidUntil = "2099-01-01", Uncertainty = "0.001 级" },
            Auxiliaries =
            {
                new Device { Serial = "T1", ValidUntil = "2099-01-01" },
            },
        };
        var dossier = new InstrumentDossier(Instrument("X"), new() { Name = record.Customer, Address = "示例路 1 号" });

        var refusal = Refused("DIFFERS_FROM_REGISTER", () =>
            PrepareRecord.Decide(new() { Record = record }, dossier, shelf.Equipment)
        );

        Assert.Equal(
            [
                "customerAddress",
                "standard.certifiedBy",
                "standard.tracedTo",
                "standard.certifiedPoints[0].correction",
                "measurementStandard.uncertainty",
                "measurementStandard.validUntil",
                "auxiliaries[0].validUntil",
            ],
            refusal.Error.Fields.Select(fault => fault.Field)
        );
        Assert.Equal("示例路 1 号", dossier.Complete(Work("X", "A"), "", new()).CustomerAddress);
        Refused("DIFFERS_FROM_REGISTER", () =>
            shelf.Confirm(shelf.Prepare(new(Work("X", "A")) { CustomerAddress = "别处" }), dossier.Owner)
        );
        Refused("DEFINITION_DIFFERS", () =>
            shelf.Prepare(new(Work("X", "A")) { Definition = new() { Text = "id: 别的" } })
        );
    }

    [Fact]
    public void A_measurement_standard_has_its_own_name_and_only_the_labs_procedures_and_standards()
    {
        shelf.AddAuxiliary("T1");
        var details = shelf.AddSetUp("甲", "A", "2030-01-01");

        Refused("MEASUREMENT_STANDARD_EXISTS", () => Check(details));
        Refused("PROCEDURE_UNKNOWN", () => Check(new(details) { Name = "乙", Procedures = { "JJG 1" } }));
        Refused("NOT_REGISTERED", () => Check(new(details) { Name = "乙", AuxiliaryIds = { "std_Z" } }));
        Refused("STANDARD_AUXILIARY", () => Check(new(details) { Name = "乙", StandardIds = { "std_T1" } }));
        Refused("STANDARD_TWICE", () => Check(new(details) { Name = "乙", AuxiliaryIds = { "std_A" } }));
        Assert.Empty(
            DescribeMeasurementStandard.Decide(shelf.SetUps[0], new(details) { Status = Status.Unspecified }, "")
        );

        void Check(MeasurementStandardDetails given) =>
            DescribeMeasurementStandard.Check(given, shelf.SetUps, [shelf["A"], shelf["T1"]], ["JJG 59-2022"], Today);
    }
}
