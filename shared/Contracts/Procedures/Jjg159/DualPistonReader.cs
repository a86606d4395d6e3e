using Calibration.Contracts.Evaluating;
using Calibration.Contracts.Evaluating.Fields;
using Calibration.Contracts.V1;
using Calibration.Metrology;
using Calibration.Metrology.Judging;
using Calibration.Metrology.Pistons;

namespace Calibration.Contracts.Procedures.Jjg159;

/// <summary>Reads a dual-piston gauge's record.</summary>
internal static class DualPistonReader
{
    public static DualPistonGauge? Gauge(RecordPart<Record> record)
    {
        var instrument = record.Part(r => r.Instrument);
        Screening.Vacuum(instrument);
        return record.Complete(() =>
            new DualPistonGauge(instrument.Need(d => d.AccuracyClass), HeadingReader.Range(instrument))
        );
    }

    public static DualPistonReadings Readings(RecordPart<Record> record, DualPistonGauge? gauge)
    {
        var body = record.Part(r => r.DualPiston);
        var areaRun = AreaRun(body.Part(b => b.AreaRun));
        return new(
            Common(record, gauge, areaIsMeasured: areaRun is not null),
            Motion(body.Part(b => b.Simple)),
            Motion(body.Part(b => b.Differential)),
            RatioRun(body.Part(b => b.KRun)),
            areaRun is null ? null : AgainstStandard(record.Part(r => r.Standard), areaRun)
        )
        {
            NamesMedium = !string.IsNullOrWhiteSpace(body.Message.Medium),
        };
    }

    /// <summary>The standard's range, where the record gives it.</summary>
    public static PressureRange? StandardRange(RecordPart<Device> standard)
    {
        var quiet = standard.Quietly();
        return quiet.Complete(() => HeadingReader.Range(quiet));
    }

    private static StandardRun? AgainstStandard(RecordPart<Device> standard, LoadRun run)
    {
        var piston = standard.Part(d => d.Piston);
        return standard.Complete(() =>
            new StandardRun(run, piston.Need(p => p.A0Cm2), piston.Need(p => p.AreaMpePercent), StandardRange(standard))
        );
    }

    private static GaugeReadings Common(RecordPart<Record> record, DualPistonGauge? gauge, bool areaIsMeasured)
    {
        var body = record.Part(r => r.DualPiston);
        var weights = body.Each(
            b => b.Weights,
            weight => PistonReader.Weighing(weight, gauge?.Range, hasMainWeights: false)
        );
        return new(
            CheckReader.Inspection(body.Part(b => b.Appearance)),
            CheckReader.Inspection(body.Part(b => b.PistonSystem)),
            CheckReader.Inspection(body.Part(b => b.WeightsCondition)),
            weights
        )
        {
            ViscosityMm2S = body.Number(b => b.ViscosityMm2S),
            DiscriminationMg = body.Number(b => b.DiscriminationMg),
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

    private static MotionReadings Motion(RecordPart<PistonMotion> piston) =>
        new(
            piston.Numbers(p => p.PerpendicularityArcmin),
            piston.Numbers(p => p.RotationSeconds),
            piston.Numbers(p => p.FallRatesMmPerMin)
        );

    private static LoadRun? RatioRun(RecordPart<RatioRun> run)
    {
        var balances = run.Each(
            r => r.Points,
            point => new LoadPair(
                (Direction)point.NeedChoice(p => p.Stroke),
                point.Need(p => p.SimpleKg),
                point.Need(p => p.DifferentialKg)
            )
        );
        return run.Each(r => r.Points).Count == 0
            ? null
            : new(balances, run.Part(r => r.Recheck).Number(r => r.TrimMg));
    }

    private static LoadRun? AreaRun(RecordPart<AreaRun> run)
    {
        var balances = run.Each(
            r => r.Points,
            point => new LoadPair(
                (Direction)point.NeedChoice(p => p.Stroke),
                point.Need(p => p.StandardKg),
                point.Need(p => p.TestKg)
            )
        );
        return run.Each(r => r.Points).Count == 0
            ? null
            : new(balances, run.Part(r => r.Recheck).Number(r => r.TrimMg));
    }
}
