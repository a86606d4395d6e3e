using Calibration.Contracts.Evaluating;
using Calibration.Contracts.Evaluating.Fields;
using Calibration.Contracts.V1;
using Calibration.Metrology;
using Calibration.Metrology.Judging;
using Calibration.Metrology.Pistons;

namespace Calibration.Contracts.Procedures.Jjg59;

/// <summary>Reads a liquid piston gauge's record.</summary>
internal static class PistonGaugeReader
{
    public static LiquidPistonGauge? Gauge(RecordPart<Record> record)
    {
        var instrument = record.Part(r => r.Instrument);
        Screening.Vacuum(instrument);
        var nominalArea = record.Part(r => r.PistonGauge).Number(b => b.NominalAreaCm2);
        return record.Complete(() =>
            new LiquidPistonGauge(instrument.Need(d => d.AccuracyClass), HeadingReader.Range(instrument), nominalArea)
        );
    }

    public static bool IsFloated(RecordPart<Record> record) =>
        record.Part(r => r.PistonGauge).Part(b => b.CrossFloat).Each(c => c.Points).Count > 0;

    public static PistonGaugeReadings Readings(RecordPart<Record> record, LiquidPistonGauge? gauge)
    {
        var body = record.Part(r => r.PistonGauge);
        var previous = body.Part(b => b.Previous);
        var floated = IsFloated(record);
        var common = Common(record, gauge, floated);
        CheckWeights(body, gauge);
        return new(
            common,
            new(
                body.Numbers(p => p.PerpendicularityArcmin),
                body.Numbers(p => p.RotationSeconds),
                body.Numbers(p => p.FallRatesMmPerMin)
            )
        )
        {
            Medium =
                body.Message.Medium == PistonGauge.Types.Medium.Unspecified ? null : (WorkingFluid)body.Message.Medium,
            RotationPressure = body.Number(b => b.RotationPressure),
            FallRatePressure = body.Number(b => b.FallRatePressure),
            UseGravityIsMeasured = body.Message.UseGravity is { HasMeasuredMS2: true },
            CrossFloat = floated ? record.Complete(() => CrossFloatReader.Read(record, gauge)) : null,
            PreviousA0Cm2 = previous.Complete(() =>
                previous.NeedIf(floated && previous.Message is { HasApMaxCm2: true } or { HasLambdaPerMpa: true }, p =>
                    p.A0Cm2
                )
            ),
            PreviousApMaxCm2 = previous.Number(p => p.ApMaxCm2),
            PreviousLambdaPerMpa = previous.Number(p => p.LambdaPerMpa),
        };
    }

    private static GaugeReadings Common(RecordPart<Record> record, LiquidPistonGauge? gauge, bool areaIsMeasured)
    {
        var body = record.Part(r => r.PistonGauge);
        var weights = body.Each(
            b => b.Weights,
            weight => PistonReader.Weighing(weight, gauge?.Range, hasMainWeights: gauge?.Distorts == true)
        );
        return new(
            CheckReader.Inspection(body.Part(b => b.Appearance)),
            CheckReader.Inspection(body.Part(b => b.PistonSystem)),
            CheckReader.Inspection(body.Part(b => b.WeightsCondition)),
            weights
        )
        {
            ViscosityMm2S = body.Number(b => b.ViscosityMm2S),
            DiscriminationMg = body.Complete(() => Discrimination(body)),
            Leak = CheckReader.Leak(body.Part(b => b.Leak)),
            UseGravityMS2 = PistonReader.UseGravity(
                body.Part(b => b.UseGravity),
                body.At(b => b.UseGravity),
                areaIsMeasured,
                body.Each(b => b.Weights)
            ),
            AirDensityKgM3 = HeadingReader.AirDensityKgM3(record) ?? AirDensity.Conventional,
            UseAirDensityKgM3 = body.Number(b => b.UseAirDensityKgM3) ?? AirDensity.Conventional,
        };
    }

    /// <summary>Its limit depends on the nominal area.</summary>
    private static decimal? Discrimination(RecordPart<PistonGauge> body)
    {
        body.NeedIf(body.Message.HasDiscriminationMg, b => b.NominalAreaCm2);
        return body.Number(b => b.DiscriminationMg);
    }

    /// <summary>There are no vacuum weights, and formula (10) needs equal main weights with a place each.</summary>
    private static void CheckWeights(RecordPart<PistonGauge> body, LiquidPistonGauge? gauge)
    {
        var places = new HashSet<decimal>();
        decimal? mainPressure = null;
        foreach (var weight in body.Each(b => b.Weights))
        {
            var pressure = weight.Number(w => w.NominalPressure);
            weight.At(w => w.NominalPressure).RefuseIf(pressure < 0, "positive", pressure ?? 0);
            if (gauge is { Distorts: true } && pressure > 0 && weight.Number(w => w.Sequence) is { } place)
            {
                mainPressure ??= pressure;
                weight.At(w => w.NominalPressure).RefuseIf(pressure != mainPressure, "unequal");
                weight.At(w => w.Sequence).RefuseIf(!places.Add(place), "repeated");
                weight
                    .At(w => w.Sequence)
                    .RefuseIf(place * pressure > 2 * gauge.Range.Upper, "sequence", place, pressure);
            }
        }
    }
}
