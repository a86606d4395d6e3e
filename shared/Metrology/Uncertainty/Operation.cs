namespace Calibration.Metrology.Uncertainty;

/// <summary>What a node of a model does with its operands.</summary>
internal enum Operation
{
    Constant,
    Input,
    StudentScale,
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Sqrt,
    Abs,
    Sin,
    Cos,
    Atan,
    Exp,
    Log,
}
