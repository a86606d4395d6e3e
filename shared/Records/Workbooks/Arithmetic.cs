using System.Globalization;
using Calibration.Records.Values;

namespace Calibration.Records.Workbooks;

/// <summary>Works out a formula of plain numbers, such as 10+0.2*2, which a program may have written without its result.</summary>
internal sealed class Arithmetic(string formula)
{
    private int position;

    /// <summary>The result; null if the formula has anything but numbers, brackets and the four operations.</summary>
    public static double? Calculate(string formula)
    {
        if (formula.Length > Typing.Longest)
        {
            return null;
        }

        var arithmetic = new Arithmetic(formula.TrimStart('='));
        var result = arithmetic.Sum();
        return double.IsFinite(result) && arithmetic.AtEnd ? result : null;
    }

    private bool AtEnd => position == formula.Length;

    private double Sum()
    {
        var sum = Product();
        while (Take("+-") is { } sign)
        {
            sum += sign == '+' ? Product() : -Product();
        }

        return sum;
    }

    private double Product()
    {
        var product = Factor();
        while (Take("*/") is { } operation)
        {
            product = operation == '*' ? product * Factor() : product / Factor();
        }

        return product;
    }

    private double Factor()
    {
        switch (Take("+-("))
        {
            case '+':
                return Factor();
            case '-':
                return -Factor();
            case '(':
                var inner = Sum();
                return Take(")") is null ? double.NaN : inner;
        }

        var start = position;
        while (
            !AtEnd
            && (
                formula[position] is (>= '0' and <= '9') or '.' or 'E' or 'e'
                || formula[position] is '+' or '-' && formula[position - 1] is 'E' or 'e'
            )
        )
        {
            position++;
        }

        return double.TryParse(
            formula.AsSpan(start..position),
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out var number
        )
            ? number
            : double.NaN;
    }

    private char? Take(string signs)
    {
        while (!AtEnd && formula[position] == ' ')
        {
            position++;
        }

        return !AtEnd && signs.Contains(formula[position], StringComparison.Ordinal) ? formula[position++] : null;
    }
}
