using Calibration.Contracts.V1;
using Calibration.Metrology.Loading;

namespace Calibration.Portal.RecordSheets;

/// <summary>
/// Pieces and a trim as one load. Its mass is the sum of the true masses, and its density that of the whole, so it has
/// the buoyancy of the pieces in any air.
/// </summary>
/// <param name="Cell">The cell of its mass.</param>
/// <param name="DensityKgM3">Null for a conventional mass.</param>
internal sealed record TickedLoad(SheetCell Cell, double MassKg, double? DensityKgM3)
{
    private const double ConventionalDensityKgM3 = 8000;

    /// <summary>Whether a piece's weight in air is known: a true mass says nothing without its density.</summary>
    public static bool IsKnown(Weight piece) =>
        piece.HasConventionalMassKg || piece is { HasMassKg: true, HasDensityKgM3: true };

    /// <param name="trimMg">A conventional mass; negative if it was taken off.</param>
    public static TickedLoad Of(SheetCell cell, IReadOnlyList<Weight> pieces, double trimMg)
    {
        var parts = pieces.Select(PartOf).Append((Mass: trimMg / 1e6, Density: ConventionalDensityKgM3)).ToList();
        var (mass, volume) = (parts.Sum(part => part.Mass), parts.Sum(part => part.Mass / part.Density));

        // To a microgram, and a density that leaves the buoyancy within one part in 10⁹.
        return new(
            cell,
            Math.Round(mass, 9),
            pieces.Any(piece => piece.HasDensityKgM3) ? Math.Round(mass / volume, 2) : null
        );
    }

    public IEnumerable<SheetEdit> Edits(SheetEntries sheet)
    {
        var field = PistonLoad.Descriptor.Fields[PistonLoad.DensityKgM3FieldNumber];
        var (mass, density) = (Cell.Path!, Cell.Path!.Parent.Then(field));
        var densityCell = Cell with { Box = Cell.Box with { Path = Cell.Box.Path.Parent.Then(field) }, Path = density };
        return
        [
            new(Cell, mass, MassKg, sheet.ValueAt(mass)),
            new(densityCell, density, DensityKgM3, sheet.ValueAt(density)),
        ];
    }

    private static (double Mass, double Density) PartOf(Weight piece) =>
        piece switch
        {
            { HasDensityKgM3: false } => (piece.ConventionalMassKg, ConventionalDensityKgM3),
            { HasMassKg: true } => (piece.MassKg, piece.DensityKgM3),
            _ => (
                piece.ConventionalMassKg * ConventionalMass.TruePerConventional(piece.DensityKgM3),
                piece.DensityKgM3
            ),
        };
}
