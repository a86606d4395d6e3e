namespace Calibration.Metrology.Loading;

/// <summary>Some pieces and their buoyed mass, as a list that shares its beginning with the combination it grew from.</summary>
internal sealed class Combination(double kg, int count, Piece? last, Combination? before)
{
    public static Combination Empty { get; } = new(0, 0, null, null);

    public double Kg => kg;

    public int Count => count;

    private Piece? Last => last;

    private Combination? Before => before;

    public Combination With(Piece piece, double airDensityKgM3) =>
        new(kg + piece.BuoyedKg(airDensityKgM3), count + 1, piece, this);

    /// <summary>The pieces, in the order in which they were added.</summary>
    public Piece[] Pieces()
    {
        var pieces = new Piece[count];
        for (var link = this; link.Last is { } piece; link = link.Before!)
        {
            pieces[link.Count - 1] = piece;
        }

        return pieces;
    }
}
