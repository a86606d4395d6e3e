using System.Collections.Immutable;
using System.Linq.Expressions;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Calibration.Contracts.Walking;

/// <summary>A place in a message, filled or not. Two paths are equal if they are spelt alike.</summary>
internal sealed class FieldPath(ImmutableArray<PathStep> steps) : IEquatable<FieldPath>
{
    private string? spelling;

    public static FieldPath Root { get; } = new([]);

    public ImmutableArray<PathStep> Steps => steps;

    /// <summary>The last step's field.</summary>
    public FieldDescriptor Field => steps[^1].Field;

    public FieldPath Parent => new(steps[..^1]);

    /// <summary>The path of <c>(Record record) => record.Instrument.Serial</c>: a misspelt field does not compile.</summary>
    public static FieldPath Of<TMessage, TValue>(Expression<Func<TMessage, TValue>> property)
        where TMessage : IMessage, new()
    {
        var names = new Stack<string>();
        for (var node = property.Body; node is MemberExpression member; node = member.Expression)
        {
            names.Push(member.Member.Name);
        }

        var path = Root;
        foreach (var name in names)
        {
            var owner = path.Steps.IsEmpty ? new TMessage().Descriptor : path.Field.MessageType;
            path = path.Then(owner.Fields.InDeclarationOrder().Single(field => field.PropertyName == name));
        }

        return path;
    }

    /// <summary>
    /// The paths of all the numbers, texts and choices that may lie here or below, in the schema's order. Lists have no
    /// index.
    /// </summary>
    public IEnumerable<FieldPath> LeafPaths() =>
        Field.FieldType == FieldType.Message
            ? Field.MessageType.Fields.InDeclarationOrder().SelectMany(field => Then(field).LeafPaths())
            : [this];

    public FieldPath Then(FieldDescriptor field) => Then(new PathStep(field));

    public FieldPath Then(PathStep step) => new(steps.Add(step));

    public FieldPath Then(FieldPath below) => new(steps.AddRange(below.Steps));

    /// <summary>An element of the list that is here, by its place.</summary>
    public FieldPath At(int index) => Parent.Then(new PathStep(Field, null, index));

    /// <summary>An element of the list that is here, by its keys.</summary>
    public FieldPath At(IMessage? keys, int? index = null) => Parent.Then(new PathStep(Field, keys, index));

    /// <summary>The path from the message that lies so many steps down.</summary>
    public FieldPath Skip(int count) => new(steps[count..]);

    /// <summary>The same fields, without saying which element of any list.</summary>
    public FieldPath WithoutElements() => new([.. steps.Select(step => new PathStep(step.Field))]);

    /// <summary>Whether this goes through the fields of another path, whichever their elements.</summary>
    public bool IsWithin(FieldPath other) => SharedSteps(other) == other.Steps.Length;

    /// <summary>How many of the first steps enter the same fields as another path's.</summary>
    public int SharedSteps(FieldPath other) =>
        steps.Zip(other.Steps).TakeWhile(pair => pair.First.Field == pair.Second.Field).Count();

    /// <summary>The value here, or null if it or anything on the way is absent.</summary>
    public object? Get(IMessage? root) => steps.Aggregate((object?)root, (owner, step) => step.Get(owner as IMessage));

    /// <summary>Sets the value here, and makes the messages on the way. Null takes it out, and makes nothing.</summary>
    public void Set(IMessage root, object? value)
    {
        var owner = value is null ? (IMessage?)Parent.Get(root) : Parent.Make(root);
        if (owner is not null)
        {
            steps[^1].Set(owner, value);
        }
    }

    /// <summary>The message here. It is made if it is absent, with the keys that its step has.</summary>
    public IMessage Make(IMessage root)
    {
        var owner = root;
        foreach (var step in steps)
        {
            if (step.Get(owner) is not IMessage inner)
            {
                inner = step.Keys?.DeepCopy() ?? step.Field.MessageType.NewMessage();
                step.Set(owner, inner);
            }

            owner = inner;
        }

        return owner;
    }

    public bool Equals(FieldPath? other) => ToString() == other?.ToString();

    public override bool Equals(object? obj) => Equals(obj as FieldPath);

    public override int GetHashCode() => ToString().GetHashCode(StringComparison.Ordinal);

    /// <summary>Such as <c>pistonGauge.crossFloat.points[3].test.massKg</c>.</summary>
    public override string ToString() => spelling ??= string.Join('.', steps);
}
