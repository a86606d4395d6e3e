namespace Calibration.Metrology.Uncertainty;

/// <summary>The shape of an input's probability distribution (JCGM 101, 6.4).</summary>
public enum Distribution
{
    /// <summary>Gaussian; with finite degrees of freedom, the scaled and shifted t of 6.4.9.</summary>
    Normal,

    /// <summary>Equally likely anywhere within a half-width a: u = a/√3.</summary>
    Rectangular,

    /// <summary>Falling linearly to zero at a half-width a: u = a/√6.</summary>
    Triangular,

    /// <summary>U-shaped, as of a sinusoid of amplitude a: u = a/√2.</summary>
    Arcsine,
}
