using Calibration.Contracts.V1;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Services.Tests.Registry;

/// <summary>The records of one chain: a class 0.005 standard verifies a class 0.02 gauge, which verifies transmitters.</summary>
internal static class Chain
{
    public const string StandardSerial = "STD-9459";
    public const string GaugeSerial = "SN-652709";
    public const double StandardArea = 0.49940569;

    /// <summary>From the case's expected result.</summary>
    public const double GaugeArea = 0.5014524456622;

    /// <summary>The standard, found 0.03 % larger. That is past the gauge's drift limit, and adds 0.0048 mA to a transmitter's error at 20 mA.</summary>
    public static StandardValues Drifted => new() { Piston = new() { A0Cm2 = StandardArea * 1.0003 } };

    public static Record Gauge(string date, Record.Types.Kind kind = Record.Types.Kind.First) =>
        Desk.Case("jjg59-6mpa-first", record => (record.Date, record.Kind) = (date, kind));

    /// <param name="marginal">Its error at 20 mA is 0.013 mA, of the 0.016 allowed.</param>
    public static Record Transmitter(string date, string serial, bool marginal = false) =>
        Desk.Case("jjg882-annex-d", record =>
        {
            (record.Date, record.Instrument.Serial, record.Standard, record.Meter.ValidUntil) = (
                date,
                serial,
                new() { Serial = GaugeSerial },
                "2040-12-31"
            );
            foreach (
                var reading in record.Transmitter.Spans[0].Readings.Where(reading => marginal && reading.Pressure == 2)
            )
            {
                reading.Output = 20.022;
            }
        });
}
