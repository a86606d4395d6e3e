namespace Calibration.Metrology.Uncertainty.Sampling;

/// <summary>A model as a list of steps, each of which fills one block of trials in a workspace.</summary>
internal sealed class Tape
{
    /// <summary>Trials in a block: few enough that the blocks in use stay in the first-level cache.</summary>
    public const int BlockLength = 512;

    /// <summary>Trials that one vector operation handles. It is fixed, so that no result depends on the processor.</summary>
    public const int Lanes = 8;

    public Tape(Uncertain model)
    {
        var nodes = InIndependentDraws(model).Nodes(out var places);
        var steps = new Step[nodes.Count];
        var lastUse = new int[nodes.Count];
        for (var place = 0; place < nodes.Count; place++)
        {
            lastUse[places[nodes[place].Left ?? nodes[place]]] = place;
            lastUse[places[nodes[place].Right ?? nodes[place]]] = place;
        }

        var free = new List<Step>();
        for (var place = 0; place < nodes.Count; place++)
        {
            var node = nodes[place];
            var left = node.Left is null ? null : Operand(node.Left, place);
            var right = node.Right is null || node.Right == node.Left ? left : Operand(node.Right, place);
            if (node.Operation == Operation.Constant || free.Count == 0)
            {
                steps[place] = new(node, WorkspaceLength, left, right);
                WorkspaceLength += node.Operation == Operation.Constant ? Lanes : BlockLength;
            }
            else
            {
                steps[place] = new(node, free[^1].Offset, left, right);
                free.RemoveAt(free.Count - 1);
            }
        }

        Steps = steps;

        // A block is free for the step that reads it last, since every step works element by element.
        Step Operand(Uncertain operand, int user)
        {
            var step = steps[places[operand]];
            if (lastUse[places[operand]] == user && operand.Operation != Operation.Constant)
            {
                free.Add(step);
            }

            return step;
        }
    }

    /// <summary>The steps in order. The last gives the model's value.</summary>
    public Step[] Steps { get; }

    public int WorkspaceLength { get; }

    /// <summary>
    /// The same model with correlated and t-distributed inputs written in independent draws, and exact ones as
    /// constants.
    /// </summary>
    private static Uncertain InIndependentDraws(Uncertain model)
    {
        var nodes = model.Nodes(out var places);
        var copies = new Uncertain[nodes.Count];
        var groups = new Dictionary<CorrelatedInputs, Uncertain[]>();
        for (var place = 0; place < nodes.Count; place++)
        {
            copies[place] = nodes[place] switch
            {
                Input { StandardUncertainty: 0 } exact => exact.Value,
                Input { Group: { } group } member => member.Value
                    + member.StandardUncertainty * DrawsOf(group)[member.Place],
                Input { Distribution: Distribution.Normal, DegreesOfFreedom: < double.PositiveInfinity } t => t.Value
                    + Input.Normal(t.Name, 0, t.StandardUncertainty) * Uncertain.StudentScale(t.DegreesOfFreedom),
                { Left: { } left } node => node.With(
                    copies[places[left]],
                    node.Right is null ? null : copies[places[node.Right]]
                ),
                var leaf => leaf,
            };
        }

        // A constant has no block, so it is added to a draw of zero.
        return copies[^1].Operation == Operation.Constant ? copies[^1] + Input.Rectangular("zero", 0, 0) : copies[^1];

        Uncertain[] DrawsOf(CorrelatedInputs group) =>
            groups.TryGetValue(group, out var draws) ? draws : groups[group] = Correlate(group);
    }

    /// <summary>JCGM 101 C.5: L·z, for independent standard normal z. One scale for all makes it a multivariate t.</summary>
    private static Uncertain[] Correlate(CorrelatedInputs group)
    {
        var z = group.Inputs.Select(input => Input.Normal(input.Name, 0, 1)).ToArray();
        var scale = double.IsFinite(group[0].DegreesOfFreedom) ? Uncertain.StudentScale(group[0].DegreesOfFreedom) : 1;
        return
        [
            .. z.Select(
                (_, row) =>
                    scale * Uncertain.Sum(z.Take(row + 1).Select((draw, column) => group.Factor[row, column] * draw))
            ),
        ];
    }

    /// <summary>One node, where its values lie in the workspace, and its operands. A step with one operand has it on both sides.</summary>
    internal sealed class Step(Uncertain node, int offset, Step? left, Step? right)
    {
        public readonly Uncertain Node = node;
        public readonly Operation Operation = node.Operation;
        public readonly int Offset = offset;
        public readonly Step? Left = left;
        public readonly Step? Right = right;

        /// <summary>Masks a trial's index: a constant has one vector, which serves every trial.</summary>
        public readonly nuint Mask = node.Operation == Operation.Constant ? 0 : nuint.MaxValue;
    }
}
