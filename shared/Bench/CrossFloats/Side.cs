using Calibration.Bench.Runs;
using Calibration.Contracts.V1;
using Calibration.Metrology;
using Calibration.Metrology.Loading;
using Calibration.Metrology.PistonPressure;

namespace Calibration.Bench.CrossFloats;

/// <summary>One of the two pistons of a cross-float, with the weights that it can still be given.</summary>
internal sealed class Side
{
    private readonly LoadedPiston gauge;
    private readonly List<Piece> start;
    private readonly WeightSet? set;

    /// <param name="name">standard or test.</param>
    /// <param name="gauge">The piston, as far as it is known.</param>
    /// <param name="weights">Its weights. Only weighed ones are offered, since their masses go into the record.</param>
    /// <param name="startLoad">The load of the start point, which stays on and is not counted again.</param>
    public Side(string name, LoadedPiston gauge, IEnumerable<Weight> weights, PistonLoad? startLoad)
    {
        (Name, this.gauge) = (name, gauge);
        start = startLoad is null ? [] : PiecesOf(startLoad);
        var left = weights
            .Where(weight =>
                weight is { Superseded: "", NominalPressure: >= 0 } && PieceOf(weight).MassKg is > 0 and < 10_000
            )
            .DistinctBy(weight => weight.Id)
            .ToList();
        foreach (var piece in start)
        {
            left.Remove(left.Find(weight => PieceOf(weight).MassKg == piece.MassKg) ?? new());
        }

        // A start load that was given as one mass does not say which weights are left.
        if (
            startLoad is null
                ? left.Exists(weight => weight.Piston)
                : startLoad.Pieces.Count > 0 && left.Count > 0 && !left.Exists(weight => weight.Piston)
        )
        {
            set = new(
                [.. start, .. left.Where(weight => weight.Piston).Select(PieceOf)],
                [
                    .. left.Where(weight => weight is { Piston: false, HasSequence: true })
                        .OrderBy(weight => weight.Sequence)
                        .Select(PieceOf),
                ],
                [.. left.Where(weight => weight is { Piston: false, HasSequence: false }).Select(PieceOf)]
            );
        }
    }

    public string Name { get; }

    private Metrology.Texts.Text Label => BenchTexts.Get($"word.{Name}");

    public static List<Piece> PiecesOf(PistonLoad load) =>
        load.Pieces.Count == 0
            ? [new("", load.MassKg, load.HasDensityKgM3 ? load.DensityKgM3 : ConventionalMass.DensityKgM3)]
            :
            [
                .. load.Pieces.Select(piece => new Piece(
                    "",
                    piece.MassKg,
                    piece.HasDensityKgM3 ? piece.DensityKgM3 : ConventionalMass.DensityKgM3
                )),
            ];

    /// <summary>The weights that come nearest to a pressure; null if there are none within a fiftieth of it, or none are known.</summary>
    public Load? Nearest(double pascals) =>
        set?.LoadFor(gauge, pascals, 0) is { } load
        && Math.Abs(load.PressurePa - pascals) <= pascals / 50
        && Added(load).Count > 0
            ? load
            : null;

    /// <summary>Tells the operator what to put on for a pressure.</summary>
    public void Propose(Dialogue dialogue, Load? load, double pascals)
    {
        if (load is null)
        {
            dialogue.Tell(start.Count == 0 ? "float.load_mass" : "float.add_mass", Label, MassKg(pascals));
        }
        else
        {
            dialogue.Tell(
                start.Count == 0 ? "float.load_pieces" : "float.add_pieces",
                Label,
                string.Join(" + ", Added(load).Select(piece => piece.Id)),
                TrimMg(load, pascals)
            );
        }
    }

    /// <summary>Asks what lay on the piston at balance. A proposal's small weights are never taken for the answer.</summary>
    public PistonLoad Ask(Dialogue dialogue, Scale scale, Load? proposed, double pascals, List<ReadingSource> sources)
    {
        var load = proposed is null
            ? new() { MassKg = Rounding.ToDouble(scale.Ask(Question("ask.mass", MassKg(pascals)), sources)) }
            : AskPieces(dialogue, scale, proposed, pascals, sources);
        load.TemperatureC = Rounding.ToDouble(dialogue.Number(Question("ask.piston_temperature", 20), -10, 50, 5));
        return load;
    }

    private static Piece PieceOf(Weight weight) =>
        weight switch
        {
            { HasMassKg: true, DensityKgM3: > 100 } => new(weight.Id, weight.MassKg, weight.DensityKgM3),
            { HasMassKg: true } => new(weight.Id, weight.MassKg, ConventionalMass.DensityKgM3),
            { DensityKgM3: > 100 } => new(
                weight.Id,
                Math.Round(weight.ConventionalMassKg * ConventionalMass.TruePerConventional(weight.DensityKgM3), 10),
                weight.DensityKgM3
            ),
            _ => new(weight.Id, weight.ConventionalMassKg, ConventionalMass.DensityKgM3),
        };

    private PistonLoad AskPieces(
        Dialogue dialogue,
        Scale scale,
        Load proposed,
        double pascals,
        List<ReadingSource> sources
    )
    {
        while (true)
        {
            var answer = dialogue.Line(
                Question("ask.pieces", Numbers.Exact(Added(proposed).Sum(piece => piece.MassKg)))
            );
            if ((answer.Length == 0 ? Added(proposed) : Named(answer)) is { } pieces)
            {
                var load = new PistonLoad
                {
                    Pieces =
                    {
                        pieces.Select(piece => new LoadPiece
                        {
                            MassKg = piece.MassKg,
                            DensityKgM3 = piece.DensityKgM3,
                        }),
                    },
                };
                if (AskTrim(dialogue, TrimMg(proposed, pascals)) is > 0 and var trim)
                {
                    load.Pieces.Add(new LoadPiece { MassKg = Rounding.ToDouble(trim) });
                }

                return load;
            }

            if (scale.Read(answer, MassKg(pascals), null, sources) is { } kilograms)
            {
                return new() { MassKg = Rounding.ToDouble(kilograms) };
            }
        }
    }

    private decimal AskTrim(Dialogue dialogue, decimal proposedMg)
    {
        while (true)
        {
            var kilograms = Scale.Typed(dialogue.Line(Question("ask.trim", proposedMg)), 0.000_001m);
            if (kilograms is >= 0 and < 100)
            {
                return kilograms.Value;
            }

            dialogue.Tell("float.not_a_mass");
        }
    }

    /// <summary>The pieces whose marks an answer joins with +; null if one is unknown or comes twice. The piston is always on.</summary>
    private List<Piece>? Named(string answer)
    {
        var marks = Numbers.Narrow(answer).Split('+', StringSplitOptions.TrimEntries);
        var offered = set!.Pieces.Skip(start.Count).ToList();
        var named = offered.FindAll(piece => marks.Contains(Numbers.Narrow(piece.Id)));
        return named.Count == marks.Length ? [.. set.Piston.Skip(start.Count).Union(named)] : null;
    }

    private List<Piece> Added(Load load) => [.. load.Pieces.Skip(start.Count)];

    private decimal MassKg(double pascals) =>
        Rounding.ToDecimals(Numbers.Exact(gauge.MassKgFor(pascals).Value - start.Sum(piece => piece.MassKg)), 6);

    private decimal TrimMg(Load load, double pascals) =>
        Math.Max(
            0,
            Math.Round(
                Numbers.Exact(gauge.MassKgFor(pascals).Value - gauge.MassKgFor(load.PressurePa).Value) * 1_000_000
            )
        );

    private Question Question(string id, decimal expected) =>
        new(
            $"{id}.{Name}",
            BenchTexts.Get(id, Label, BenchTexts.Get(start.Count == 0 ? "word.whole" : "word.added")),
            expected
        );
}
