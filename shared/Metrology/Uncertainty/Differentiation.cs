namespace Calibration.Metrology.Uncertainty;

/// <summary>Automatic differentiation in reverse: one pass over a model gives its derivative with respect to every input.</summary>
internal static class Differentiation
{
    /// <summary>A row for each input, in the order in which the model first uses them.</summary>
    public static List<BudgetEntry> Sensitivities(Uncertain model)
    {
        var nodes = model.Nodes(out var places);
        var derivatives = new double[nodes.Count];
        var entries = new List<BudgetEntry>();
        derivatives[^1] = 1;
        for (var place = nodes.Count - 1; place >= 0; place--)
        {
            var node = nodes[place];
            if (node is Input input)
            {
                entries.Add(new(input, derivatives[place]));
            }
            else if (node.Left is { } left && derivatives[place] != 0)
            {
                var (byLeft, byRight) = Partials(node.Operation, left.Value, node.Right?.Value ?? 0, node.Value);
                derivatives[places[left]] += derivatives[place] * byLeft;
                if (node.Right is { } right)
                {
                    derivatives[places[right]] += derivatives[place] * byRight;
                }
            }
        }

        entries.Reverse();
        return entries;
    }

    /// <summary>∂z/∂x and ∂z/∂y of z = operation(x, y).</summary>
    private static (double, double) Partials(Operation operation, double x, double y, double z) =>
        operation switch
        {
            Operation.Add => (1, 1),
            Operation.Subtract => (1, -1),
            Operation.Multiply => (y, x),
            Operation.Divide => (1 / y, -z / y),
            Operation.Power => (y == 0 ? 0 : y * Math.Pow(x, y - 1), z == 0 ? 0 : z * Math.Log(x)),
            Operation.Sqrt => (0.5 / z, 0),
            Operation.Abs => (x < 0 ? -1 : 1, 0),
            Operation.Sin => (Math.Cos(x), 0),
            Operation.Cos => (-Math.Sin(x), 0),
            Operation.Atan => (1 / (1 + x * x), 0),
            Operation.Exp => (z, 0),
            Operation.Log => (1 / x, 0),
            _ => throw new ArgumentOutOfRangeException(nameof(operation)),
        };
}
