namespace Calibration.Metrology.Loading;

/// <summary>
/// Finds the combinations that come near a mass. Taking the heaviest piece that fits is not enough: from 5, 3 and 3 it makes 5
/// where 6 is wanted. So each piece is tried both on and off, the heaviest first, and a combination is dropped once it cannot win.
/// </summary>
internal static class CombinationSearch
{
    /// <summary>
    /// While no more combinations than this can still win, the search is exhaustive. Beyond, near neighbours are
    /// thinned.
    /// </summary>
    private const int MostCombinations = 1 << 13;

    /// <summary>Masses that differ by less than this fraction differ only by the order in which they were added.</summary>
    private const double Same = 1e-14;

    /// <summary>
    /// By rising mass: the heaviest combination up to the limit, those within the slack under it, and the lightest
    /// above the limit.
    /// </summary>
    public static List<Combination> Near(WeightSet set, double airDensityKgM3, double limitKg, double slackKg)
    {
        List<Combination> combinations =
        [
            set.Piston.Aggregate(Combination.Empty, (so, piece) => so.With(piece, airDensityKgM3)),
        ];
        foreach (var piece in set.Main)
        {
            combinations.Add(combinations[^1].With(piece, airDensityKgM3));
        }

        var others = set.Others.OrderByDescending(piece => piece.BuoyedKg(airDensityKgM3)).ToArray();
        for (var next = 0; ; next++)
        {
            Prune(
                combinations,
                limitKg,
                slackKg,
                restKg: others.Skip(next).Sum(piece => piece.BuoyedKg(airDensityKgM3))
            );
            if (next == others.Length)
            {
                return combinations;
            }

            combinations = WithAndWithout(
                combinations.Count > MostCombinations ? Thinned(combinations) : combinations,
                others[next],
                airDensityKgM3
            );
        }
    }

    private static void Prune(List<Combination> combinations, double limitKg, double slackKg, double restKg)
    {
        var above = combinations.FindIndex(combination => combination.Kg > limitKg);
        if (above >= 0)
        {
            combinations.RemoveRange(above + 1, combinations.Count - above - 1);
        }

        // A mass that is certainly within reach: of a combination as it is, or with every piece that is left.
        var reachedKg = combinations.Max(one => Math.Max(IfWithinLimit(one.Kg + restKg), IfWithinLimit(one.Kg)));
        combinations.RemoveAll(combination => combination.Kg + restKg < reachedKg - slackKg);

        double IfWithinLimit(double massKg) => massKg <= limitKg ? massKg : 0;
    }

    /// <summary>Merges the list with a copy of itself that has the piece on. Of equal masses, the fewest pieces stay.</summary>
    private static List<Combination> WithAndWithout(List<Combination> combinations, Piece piece, double airDensityKgM3)
    {
        var merged = new List<Combination>(2 * combinations.Count);
        var without = 0;
        foreach (var combination in combinations)
        {
            var with = combination.With(piece, airDensityKgM3);
            while (without < combinations.Count && combinations[without].Kg <= with.Kg)
            {
                Keep(combinations[without++]);
            }

            Keep(with);
        }

        return merged;

        void Keep(Combination combination)
        {
            if (merged.Count == 0 || combination.Kg - merged[^1].Kg > Same * combination.Kg)
            {
                merged.Add(combination);
            }
            else if (combination.Count < merged[^1].Count)
            {
                merged[^1] = combination;
            }
        }
    }

    /// <summary>
    /// Of each narrow band of masses, the lightest, which fits wherever the others would, and the one with the fewest
    /// pieces.
    /// </summary>
    private static List<Combination> Thinned(List<Combination> combinations)
    {
        var bandKg = (combinations[^2].Kg - combinations[0].Kg) / (MostCombinations / 2);
        var kept = new List<Combination>(MostCombinations);
        for (var next = 0; next < combinations.Count; )
        {
            var (lightest, fewest) = (combinations[next], combinations[next]);
            for (; next < combinations.Count && combinations[next].Kg <= lightest.Kg + bandKg; next++)
            {
                fewest = combinations[next].Count < fewest.Count ? combinations[next] : fewest;
            }

            kept.Add(lightest);
            if (fewest != lightest)
            {
                kept.Add(fewest);
            }
        }

        return kept;
    }
}
