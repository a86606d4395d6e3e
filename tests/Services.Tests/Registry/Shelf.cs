using Calibration.Contracts.V1;
using Calibration.Registry.Instruments;
using Calibration.Registry.MeasurementStandards;
using Calibration.Registry.Preparation;
using Calibration.Registry.Standards;
using Calibration.Registry.WeightSets;
using Calibration.ServiceDefaults.Api;
using Calibration.ServiceDefaults.Store;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Services.Tests.Registry;

/// <summary>A lab's equipment in memory, for decisions that need no database. A standard's id is "std_" and its serial.</summary>
internal sealed class Shelf
{
    public const string LabId = "lab_1";

    private readonly Dictionary<string, StandardState> standards = [];
    private readonly List<WeightSetState> weightSets = [];

    public static DateTimeOffset Now { get; } = new(2026, 6, 1, 2, 0, 0, TimeSpan.Zero);

    public static DateOnly Today { get; } = new(2026, 6, 1);

    public List<MeasurementStandardState> SetUps { get; } = [];

    public LabEquipment Equipment => new(new() { Id = LabId, Institute = "本院" }, standards, SetUps, weightSets);

    public StandardState this[string serial] => standards["std_" + serial];

    /// <summary>The work on one piston gauge with another, each named by its serial alone.</summary>
    public static Record Work(string instrument, string standard, string date = "2026-03-12") =>
        new(Chain.Gauge(date))
        {
            Instrument = new() { Serial = instrument },
            Standard = new() { Serial = standard },
        };

    public static RefusalException Refused(string reason, Action decision)
    {
        var refusal = Assert.Throws<RefusalException>(decision);
        Assert.True(refusal.Reason == reason, $"It was refused with {refusal.Reason}: {refusal.Message}");
        return refusal;
    }

    public static InstrumentState Instrument(string serial) =>
        new(
            "ins_" + serial,
            1,
            new() { Device = new(Chain.Gauge("").Instrument) { Serial = serial } },
            Contracts.V1.Instrument.Types.Status.InService,
            []
        );

    public void Append(string serial, params IEnumerable<object> events) => AppendIn(LabId, serial, events);

    /// <summary>Adds a piston gauge under an outside certificate, named "serial-0".</summary>
    public void AddGauge(string serial, string lab = LabId)
    {
        var device = new Device(Chain.Gauge("").Standard)
        {
            Serial = serial,
            Name = "活塞 " + serial,
            Certificate = "",
            ValidUntil = "",
        };
        AppendIn(lab, serial, [new StandardRegistered(new() { Device = device, InstrumentId = "ins_" + serial })]);
        CertifyOutside(serial, serial + "-0", "2025-01-01");
    }

    public void AddAuxiliary(string serial, string validUntil = "2030-01-01")
    {
        var device = new Device
        {
            Name = "天平",
            Serial = serial,
            Range = new()
            {
                Lower = 0,
                Upper = 200,
                Unit = "g",
            },
        };
        Append(serial, new StandardRegistered(new() { Device = device, Auxiliary = true }));
        CertifyOutside(serial, serial + "-0", "2025-01-01", validUntil);
    }

    /// <summary>Records a gauge's weight set, whose auxiliary standard is on the shelf as "W".</summary>
    public void SetWeights(string gauge, string certificate, string validUntil, string lab = LabId)
    {
        var details = new WeightSetDetails
        {
            Name = "专用砝码",
            Serial = gauge,
            StandardId = "std_" + gauge,
            Certificate = certificate,
            ValidUntil = validUntil,
        };
        var set = new WeightSetState("wts_W", 1, details);
        AppendIn(
            lab,
            "W",
            SetWeightSet.Mirror(set, weightSets.FirstOrDefault()?.Details, standards.GetValueOrDefault("std_W"), Now)
        );
        weightSets.Clear();
        weightSets.Add(set);
    }

    public MeasurementStandardDetails AddSetUp(string name, string gauge, string validUntil)
    {
        var details = new MeasurementStandardDetails
        {
            Name = name,
            Range = "(0.1～6) MPa",
            Status = Standard.Types.Status.InService,
            Procedures = { "JJG 59-2022" },
            StandardIds = { "std_" + gauge },
            Certificates =
            {
                new AssessmentCertificate
                {
                    Number = "考-1",
                    Date = "2022-01-01",
                    ValidUntil = validUntil,
                },
            },
        };
        SetUps.Add(new("mst_" + name, 1, details));
        return details;
    }

    public void CertifyOutside(string serial, string number, string date, string validUntil = "2030-01-01")
    {
        var certificate = new StandardCertificate
        {
            Number = number,
            Date = date,
            ValidUntil = validUntil,
            Issuer = "上级院",
            Chain =
            {
                new OutsideStandard
                {
                    Device = new() { Name = "国家压力基准", Primary = true },
                },
            },
        };
        Append(serial, new CertificateRecorded(certificate, Now));
    }

    /// <summary>Gives a standard the certificate "serial-1" of work that was done here, with a standard under a certificate.</summary>
    public void Certify(string serial, string date, string by, string under, string field = "standard")
    {
        var certificate = new StandardCertificate
        {
            Number = serial + "-1",
            Date = date,
            ValidUntil = "2030-01-01",
            DocumentId = "doc_" + serial,
        };
        var use = new StandardUse
        {
            StandardId = "std_" + by,
            Serial = by,
            Certificate = under,
            Field = field,
        };
        Append(serial, new CertificateRecorded(certificate, Now, Source: new(LabId, [use])));
    }

    public PreparedRecord Prepare(Record record) =>
        PrepareRecord.Decide(new() { Record = record }, new(Instrument(record.Instrument.Serial)), Equipment);

    public void Confirm(PreparedRecord prepared, CustomerDetails? owner = null) =>
        ConfirmStandards.Decide(
            new() { Record = prepared.Record, Standards = { prepared.Standards } },
            new(Instrument(prepared.Record.Instrument.Serial), owner),
            Equipment
        );

    private void AppendIn(string lab, string serial, IEnumerable<object> events)
    {
        var id = "std_" + serial;
        foreach (var data in events)
        {
            var before = standards.GetValueOrDefault(id);
            standards[id] = StandardState.After(
                before,
                new EventEnvelope(data, lab, id, (before?.Revision ?? 0) + 1, new(), Now, "", "", "")
            )!;
        }
    }
}
