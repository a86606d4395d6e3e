using System.Collections;

namespace Calibration.Metrology.Judging;

/// <summary>Unrounded results by name, in the order in which they are reported. One that is null is left out.</summary>
internal sealed class NamedValues : IEnumerable<KeyValuePair<string, double>>
{
    private readonly List<KeyValuePair<string, double>> figures = [];

    public void Add(string name, decimal? value) => Add(name, value is { } given ? Rounding.ToDouble(given) : null);

    public void Add(string name, double? value)
    {
        if (value is not { } given)
        {
            return;
        }

        if (!double.IsFinite(given))
        {
            throw new NotFiniteNumberException(given);
        }

        figures.Add(new(name, given));
    }

    public IEnumerator<KeyValuePair<string, double>> GetEnumerator() => figures.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
