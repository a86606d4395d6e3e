using Calibration.Metrology.Uncertainty.Sampling;

namespace Calibration.Metrology.Uncertainty;

/// <summary>
/// A quantity that remembers how it was computed from its <see cref="Input"/>s. Write a model with the ordinary operators,
/// then ask it for its budget. An input that is used twice is one quantity, so it correlates by itself.
/// Instances are immutable, and may be shared between threads.
/// </summary>
/// <example>
/// <code>
/// var force = Input.Normal("force", 98.0, 0.001);
/// var area = Input.Rectangular("area", 1e-4, halfWidth: 2e-9);
/// GumResult pressure = (force / area).Propagate();
/// </code>
/// </example>
public class Uncertain
{
    private protected Uncertain(Operation operation, double value, Uncertain? left = null, Uncertain? right = null)
    {
        Operation = operation;
        Value = value;
        Left = left;
        Right = right;
    }

    /// <summary>The estimate: the model's value at the estimates of its inputs.</summary>
    public double Value { get; }

    internal Operation Operation { get; }

    internal Uncertain? Left { get; }

    internal Uncertain? Right { get; }

    /// <summary>A number without uncertainty.</summary>
    public static implicit operator Uncertain(double value) => Exact(value);

    /// <summary>The sum.</summary>
    public static Uncertain operator +(Uncertain left, Uncertain right) =>
        Of(Operation.Add, left.Value + right.Value, left, right);

    /// <summary>The difference.</summary>
    public static Uncertain operator -(Uncertain left, Uncertain right) =>
        Of(Operation.Subtract, left.Value - right.Value, left, right);

    /// <summary>The product.</summary>
    public static Uncertain operator *(Uncertain left, Uncertain right) =>
        Of(Operation.Multiply, left.Value * right.Value, left, right);

    /// <summary>The quotient.</summary>
    public static Uncertain operator /(Uncertain left, Uncertain right) =>
        Of(Operation.Divide, left.Value / right.Value, left, right);

    /// <summary>The negative.</summary>
    public static Uncertain operator -(Uncertain operand) => operand * -1;

    /// <summary>A number without uncertainty. It has no row in a budget.</summary>
    public static Uncertain Exact(double value) => new(Operation.Constant, value);

    /// <summary>The sum of any number of terms; exactly zero if there are none.</summary>
    public static Uncertain Sum(params IEnumerable<Uncertain> terms) =>
        terms.Aggregate(Exact(0), (sum, term) => sum + term);

    /// <summary>The square root.</summary>
    public static Uncertain Sqrt(Uncertain x) => Of(Operation.Sqrt, Math.Sqrt(x.Value), x);

    /// <summary>The magnitude. Its sensitivity at zero is taken as +1, so that no uncertainty is lost there.</summary>
    public static Uncertain Abs(Uncertain x) => Of(Operation.Abs, Math.Abs(x.Value), x);

    /// <summary>A power. The base must be positive if the exponent is uncertain or not whole.</summary>
    public static Uncertain Pow(Uncertain x, Uncertain exponent) =>
        Of(Operation.Power, Math.Pow(x.Value, exponent.Value), x, exponent);

    /// <summary>The sine of an angle in radians.</summary>
    public static Uncertain Sin(Uncertain radians) => Of(Operation.Sin, Math.Sin(radians.Value), radians);

    /// <summary>The cosine of an angle in radians.</summary>
    public static Uncertain Cos(Uncertain radians) => Of(Operation.Cos, Math.Cos(radians.Value), radians);

    /// <summary>The arc tangent, in radians.</summary>
    public static Uncertain Atan(Uncertain x) => Of(Operation.Atan, Math.Atan(x.Value), x);

    /// <summary>The exponential.</summary>
    public static Uncertain Exp(Uncertain x) => Of(Operation.Exp, Math.Exp(x.Value), x);

    /// <summary>The natural logarithm.</summary>
    public static Uncertain Log(Uncertain x) => Of(Operation.Log, Math.Log(x.Value), x);

    /// <summary>The law of propagation of uncertainty (GUM 5.1 and 5.2), with exact sensitivities.</summary>
    /// <exception cref="NotFiniteNumberException">The model or one of its derivatives has no finite value at the estimates.</exception>
    public GumResult Propagate() => new(this);

    /// <summary>The propagation of distributions by Monte Carlo (JCGM 101, clause 7).</summary>
    /// <exception cref="NotFiniteNumberException">The model has no finite value in some trial.</exception>
    public MonteCarloResult Simulate(MonteCarloOptions options, CancellationToken cancellation = default) =>
        Simulation.Run(this, options, cancellation);

    /// <summary>A draw of √(ν/χ²), which turns normal draws into Student's t. Only Monte Carlo's own copy of a model has one.</summary>
    internal static Uncertain StudentScale(double degreesOfFreedom) => new(Operation.StudentScale, degreesOfFreedom);

    /// <summary>The same operation on other operands that have the same estimates.</summary>
    internal Uncertain With(Uncertain left, Uncertain? right) => Of(Operation, Value, left, right);

    /// <summary>The nodes of the model, each after its operands. The order depends only on how the model is written.</summary>
    internal List<Uncertain> Nodes(out Dictionary<Uncertain, int> places)
    {
        // No recursion: a sum of many terms is a deep tree.
        var nodes = new List<Uncertain>();
        var pending = new List<Uncertain> { this };
        places = [];
        while (pending.Count > 0)
        {
            var node = pending[^1];
            if (node.Left is { } left && !places.ContainsKey(left))
            {
                pending.Add(left);
            }
            else if (node.Right is { } right && !places.ContainsKey(right))
            {
                pending.Add(right);
            }
            else
            {
                pending.RemoveAt(pending.Count - 1);
                places.Add(node, nodes.Count);
                nodes.Add(node);
            }
        }

        return nodes;
    }

    private static Uncertain Of(Operation operation, double value, Uncertain left, Uncertain? right = null) =>
        left.Operation == Operation.Constant && right is null or { Operation: Operation.Constant }
            ? Exact(value)
            : new(operation, value, left, right);
}
