using Calibration.Metrology.Uncertainty;

namespace Calibration.Metrology.PistonPressure;

/// <summary>A piston gauge's pressure with its uncertainty, both as a root sum of squares and in the form u = u_rel·p + u_abs.</summary>
public sealed class PressureBudget
{
    private readonly double proportionalPa;

    internal PressureBudget(GumResult result, Uncertain[] absoluteGroup)
    {
        var absoluteNodes = new HashSet<Uncertain>();
        foreach (var quantity in absoluteGroup)
        {
            absoluteNodes.UnionWith(quantity.Nodes(out _));
        }

        Result = result;
        AbsolutePa = result.StandardUncertaintyFrom(absoluteNodes.Contains);
        proportionalPa = result.StandardUncertaintyFrom(input => !absoluteNodes.Contains(input));
    }

    /// <summary>The pressure in Pa, its combined standard uncertainty, and a row for each input.</summary>
    public GumResult Result { get; }

    /// <summary>u_abs: the part from γ, C, F_r, h, ρ_l, p_r and the repeatability, which does not grow with the pressure.</summary>
    public double AbsolutePa { get; }

    /// <summary>u_rel: the part from all other inputs, over the pressure's magnitude; null at a pressure of zero.</summary>
    public double? Relative => Result.Value == 0 ? null : proportionalPa / Math.Abs(Result.Value);

    /// <summary>u_rel·p + u_abs, which is never less than the combined standard uncertainty.</summary>
    public double LinearPa => proportionalPa + AbsolutePa;
}
