using Calibration.Contracts.V1;
using Calibration.Metrology.Loading;
using Calibration.Metrology.PistonPressure;

namespace Calibration.Contracts.Calculating;

/// <summary>Which weights make a pressure.</summary>
internal static class LoadCalculator
{
    /// <summary>
    /// Gravity varies by this fraction over the earth, so a set that was made elsewhere may miss the ends of its range
    /// by as much.
    /// </summary>
    private const double Reach = 0.005;

    /// <summary>A box of trim weights seldom holds more.</summary>
    private const double UsualTrimMg = 100_000;

    public static LoadResult Calculate(LoadRequest request)
    {
        var check = new RequestCheck();
        var given = request.Gauge ?? new();
        var gauge = new CheckedGauge(given, check);
        var set = SetOf(gauge, check);
        var piston = PistonOf(request, given, gauge, check);
        var stepMg = check.Optional(
            "trimStepMg",
            request.HasTrimStepMg,
            request.TrimStepMg,
            request.TrimStepMg > 0 ? InputBounds.TrimStepMg with { Least = 1e-6 } : InputBounds.TrimStepMg
        ) ?? 1;
        var wanted = check.Required("pressure", request.HasPressure, request.Pressure, InputBounds.NotNegative);
        if (wanted > check.Optional("gauge.upperLimit", given.HasUpperLimit, given.UpperLimit, InputBounds.NotNegative))
        {
            check.Refuse("pressure", "upper_limit", given.UpperLimit, given.Unit);
        }

        check.ThrowIfAny();
        var wantedPa = wanted * gauge.PascalsPerUnit;
        RefuseIfOutOfReach(set, piston, wantedPa, gauge.PascalsPerUnit, given.Unit);
        var load = set.LoadFor(piston, wantedPa, stepMg);
        Warn(load, gauge, piston.MassKgFor(wantedPa).Value - piston.MassKgFor(load.PressurePa).Value, stepMg, check);
        return new()
        {
            Weights = { load.Pieces.Select(piece => new LoadedWeight { Id = piece.Id, MassKg = piece.MassKg }) },
            TrimMg = load.TrimMg,
            Unit = given.Unit,
            WantedPressure = wanted,
            Pressure = load.PressurePa / gauge.PascalsPerUnit,
            PressureWithoutTrim = load.PressureWithoutTrimPa / gauge.PascalsPerUnit,
            DifferencePa = load.PressurePa - wantedPa,
            MassKg = load.Pieces.Sum(piece => piece.MassKg),
            GravityMS2 = piston.GravityMS2.Value,
            Warnings = { check.Warnings },
        };
    }

    private static WeightSet SetOf(CheckedGauge gauge, RequestCheck check)
    {
        if (!gauge.Weights.Any(weight => weight.IsPiston))
        {
            check.Missing("gauge.weights", "piston");
        }

        var main = gauge.Main.ToArray();
        if (
            main.Length > 0
            && Enumerable
                .Range(1, main.Length)
                .FirstOrDefault(j => main[^1].Sequence > j && main.All(weight => weight.Sequence != j))
                is > 0
                    and var absent
        )
        {
            check.Refuse("gauge.weights", "sequence_gap", absent);
        }

        return new(
            [.. gauge.Weights.Where(weight => weight.IsPiston).Select(PieceOf)],
            [.. main.Select(PieceOf)],
            [
                .. gauge
                    .Weights.Where(weight => weight is { IsPiston: false, Sequence: null, IsForVacuum: false })
                    .Select(PieceOf),
            ]
        );

        Piece PieceOf(CheckedWeight weight) =>
            new(
                weight.Id,
                weight.WeighedKg ?? weight.NominalKg ?? check.Missing(weight.Path + ".massKg", "unweighed"),
                weight.DensityKgM3
            );
    }

    private static LoadedPiston PistonOf(
        LoadRequest request,
        GaugeWithWeights given,
        CheckedGauge gauge,
        RequestCheck check
    )
    {
        var temperature = check.Optional(
            "temperatureC",
            request.HasTemperatureC,
            request.TemperatureC,
            InputBounds.TemperatureC
        ) ?? 20;
        var (constants, head) = (given.Piston ?? new(), request.Head);
        return new()
        {
            MassKg = 0,
            MassDensityKgM3 = ConventionalMass.DensityKgM3,
            GravityMS2 = check.GravityMS2(request.Gravity),
            AirDensityKgM3 = check.AirDensityKgM3(request.HasAirDensityKgM3, request.AirDensityKgM3),
            A0Cm2 = gauge.A0Cm2,
            LambdaPerMpa = gauge.LambdaPerMpa ?? 0,
            TemperatureC = temperature,
            ExpansionPerC = check.Optional(
                "gauge.piston.expansionPerC",
                constants.HasExpansionPerC,
                constants.ExpansionPerC,
                InputBounds.ExpansionPerC
            ) ?? (temperature == 20 ? 0 : check.Missing("gauge.piston.expansionPerC", "expansion")),
            SurfaceTensionNPerM = check.Optional(
                "gauge.surfaceTensionNPerM",
                given.HasSurfaceTensionNPerM,
                given.SurfaceTensionNPerM,
                InputBounds.SurfaceTensionNPerM
            ) ?? 0,
            CircumferenceM = 2 * Math.Sqrt(Math.PI * gauge.A0Cm2 * 1e-4),
            HeightM = head is null
                ? 0
                : check.Required("head.heightM", head.HasHeightM, head.HeightM, InputBounds.HeightM),
            FluidDensityKgM3 = head is null
                ? 0
                : check.Required(
                    "head.densityKgM3",
                    head.HasDensityKgM3,
                    head.DensityKgM3,
                    InputBounds.FluidDensityKgM3
                ),
            ReferencePa = check.Optional(
                "referencePa",
                request.HasReferencePa,
                request.ReferencePa,
                InputBounds.NotNegative
            ) ?? 0,
        };
    }

    private static void RefuseIfOutOfReach(
        WeightSet set,
        LoadedPiston piston,
        double wantedPa,
        double pascalsPerUnit,
        string unit
    )
    {
        var (leastPa, mostPa) = (
            WeightSet.PressurePaOf(piston, set.Piston),
            WeightSet.PressurePaOf(piston, set.Pieces)
        );
        if (!double.IsFinite(mostPa))
        {
            throw RequestCheck.Refusal("gauge.piston.lambdaPerMpa", "unbalanced");
        }

        if (wantedPa < leastPa - Reach * Math.Abs(leastPa) || wantedPa > mostPa + Reach * Math.Abs(mostPa))
        {
            throw RequestCheck.Refusal(
                "pressure",
                "out_of_reach",
                leastPa / pascalsPerUnit,
                mostPa / pascalsPerUnit,
                unit
            );
        }
    }

    private static void Warn(Load load, CheckedGauge gauge, double shortKg, double stepMg, RequestCheck check)
    {
        gauge.WarnIfDistortionIsLeftOut(load.PressurePa, check);
        var unweighed = gauge
            .Weights.Where(weight => weight.WeighedKg is null)
            .Select(weight => weight.Id)
            .Intersect(load.Pieces.Select(piece => piece.Id))
            .ToArray();
        if (unweighed.Length > 0)
        {
            check.Warn("nominal_masses", "", string.Join(", ", unweighed));
        }

        if (stepMg > 0 && -shortKg * 1e6 > stepMg)
        {
            check.Warn("piston_too_heavy", "");
        }

        if (load.TrimMg > UsualTrimMg)
        {
            check.Warn("large_trim", "", load.TrimMg / 1000);
        }
    }
}
