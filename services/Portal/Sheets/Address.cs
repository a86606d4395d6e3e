using System.Collections;
using System.Collections.Immutable;
using Calibration.Contracts.V1;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Calibration.Portal.Sheets;

/// <summary>One step down into a record. In a list it takes the element with these keys, or the nth of those that share them.</summary>
internal sealed record Step(FieldDescriptor Field, IMessage? Keys = null, int Nth = 0)
{
    public string Slot => Field.IsRepeated ? $"{Field.JsonName}[{RecordFields.Format(Keys)}]" : Field.JsonName;

    public override string ToString() => Nth == 0 ? Slot : $"{Slot}#{Nth}";
}

/// <summary>A place in a record, filled or not. Unlike a JSON path, it stays the same while readings are added and superseded.</summary>
internal sealed class Address
{
    private Address(ImmutableArray<Step> steps)
    {
        (Steps, Id) = (steps, string.Join('.', steps));
        EntryDepth = Math.Min(steps.TakeWhile(step => step.Field.IsContainer()).Count() + 1, steps.Length);
    }

    public static Address Root { get; } = new([]);

    public ImmutableArray<Step> Steps { get; }

    public string Id { get; }

    public FieldDescriptor Field => Steps[^1].Field;

    /// <summary>The message that is found here.</summary>
    public MessageDescriptor Message => Steps.IsEmpty ? Record.Descriptor : Field.MessageType;

    /// <summary>The entry that this place is a part of. An entry is recorded, corrected and struck out whole.</summary>
    public Address Entry => EntryDepth == Steps.Length ? this : new(Steps[..EntryDepth]);

    /// <summary>The same for all the entries that differ only in which of several they are.</summary>
    public string Slot => string.Join('.', Steps.Take(EntryDepth).Select(step => step.Slot));

    public int Nth => Steps[EntryDepth - 1].Nth;

    public Address Owner => new(Steps[..^1]);

    private int EntryDepth { get; }

    /// <summary>The place of the one entry that a record holds.</summary>
    public static Address Of(Record alone)
    {
        var address = Root;
        for (
            IMessage? owner = alone;
            owner?.Descriptor.Enterable().FirstOrDefault(field => field.In(owner) is not null) is { } field;

        )
        {
            var value = field.In(owner) is IList list ? list[0]! : field.In(owner)!;
            address = address.Then(new Step(field, field.IsRepeated ? RecordFields.KeysOf(value) : null));
            owner = field.IsContainer() ? (IMessage)value : null;
        }

        return address;
    }

    public Address Then(Step step) => new(Steps.Add(step));

    /// <summary>Goes down by JSON names, such as <c>standard.massKg</c>.</summary>
    public Address Then(string path) =>
        path.Split('.', StringSplitOptions.RemoveEmptyEntries)
            .Aggregate(this, (address, name) => address.Then(new Step(address.Message.Named(name))));

    /// <summary>An element of the list that is here.</summary>
    public Address At(IMessage? keys, int nth = 0) => new(Steps.SetItem(Steps.Length - 1, new(Field, keys, nth)));

    /// <summary>The value here, in a record that holds its entry alone.</summary>
    public object? Read(Record alone) =>
        Steps
            .Index()
            .Aggregate((object?)alone, (owner, at) =>
                (owner is IMessage message ? at.Item.Field.In(message) : null) switch
                {
                    IList list => IndexAt(at.Index) < list.Count ? list[IndexAt(at.Index)] : null,
                    var value => value,
                }
            );

    /// <summary>Sets or clears the value here, in a record that is empty or holds its entry alone.</summary>
    public void Write(Record alone, object? value) => Write(alone, 0, value);

    private void Write(IMessage owner, int depth, object? value)
    {
        var (field, keys, _) = Steps[depth];
        var list = field.IsRepeated ? (IList)field.Accessor.GetValue(owner) : null;
        var index = Math.Min(IndexAt(depth), list?.Count ?? 0);
        if (depth < Steps.Length - 1)
        {
            var inner = (IMessage?)(
                list is null ? field.In(owner)
                : index < list.Count ? list[index]
                : null
            ) ?? (keys is null ? field.MessageType.New() : RecordFields.KeysOf(keys)!);
            Write(inner, depth + 1, value);

            // Within an entry, a part that has lost its last value goes too.
            value = depth < EntryDepth || RecordFields.HasContent(inner) ? inner : null;
        }

        if (list is null)
        {
            field.Set(owner, value);
            return;
        }

        if (index < list.Count)
        {
            list.RemoveAt(index);
        }

        if (value is not null)
        {
            list.Insert(index, value);
        }
    }

    private int IndexAt(int depth) => depth < EntryDepth ? 0 : Steps[depth].Nth;
}
