namespace Calibration.Bench.Runs;

/// <summary>Questions to the operator. An answer that cannot be used is asked for again.</summary>
internal sealed class Dialogue(IOperator person, Action meanwhile)
{
    public static Question Question(string id, params object?[] arguments) => new(id, BenchTexts.Get(id, arguments));

    public void Tell(string id, params object?[] arguments) => person.Tell(id, arguments);

    /// <summary>The same dialogue, with something more to watch while the operator takes their time.</summary>
    public Dialogue Watching(Action watch) => new(person, meanwhile + watch);

    public string Line(Question question)
    {
        meanwhile();
        if (person.Ask(question, meanwhile) is not { } answer)
        {
            throw new BenchException(Fault.Operator, "ask.ended");
        }

        return answer.Trim();
    }

    public bool Confirms(string id, params object?[] arguments) =>
        Numbers.Narrow(Line(Question(id, arguments))).ToUpperInvariant() is "Y" or "YES" or "是";

    /// <summary>
    /// A number between two bounds. One that is further than <paramref name="surprising"/> from what was expected must
    /// be confirmed.
    /// </summary>
    public decimal Number(Question question, decimal least, decimal most, decimal? surprising = null)
    {
        while (true)
        {
            if (Numbers.Typed(Line(question)) is not { } number || number < least || number > most)
            {
                Tell("ask.number", least, most);
            }
            else if (
                !(Math.Abs(number - (question.Expected ?? number)) > surprising)
                || Confirms("ask.surprising", number, question.Expected)
            )
            {
                return number;
            }
        }
    }
}
