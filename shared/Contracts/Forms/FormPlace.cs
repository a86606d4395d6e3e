using System.Linq.Expressions;
using Calibration.Contracts.Walking;
using Google.Protobuf;
using Google.Protobuf.Collections;

namespace Calibration.Contracts.Forms;

/// <summary>A message of the record, from which a form names fields by their properties, so that a misspelt one does not compile.</summary>
internal sealed class FormPlace<TMessage>(FieldPath path)
    where TMessage : IMessage, new()
{
    public FieldPath Path => path;

    public FieldPath PathOf<TValue>(Expression<Func<TMessage, TValue>> field) => path.Then(FieldPath.Of(field));

    public FormPlace<TPart> At<TPart>(Expression<Func<TMessage, TPart>> part)
        where TPart : IMessage, new() => new(PathOf(part));

    /// <summary>Any element of a list.</summary>
    public FormPlace<TElement> Each<TElement>(Expression<Func<TMessage, RepeatedField<TElement>>> list)
        where TElement : IMessage, new() => new(PathOf(list));

    /// <summary>The element of this list that has these keys.</summary>
    public FormPlace<TMessage> With(TMessage keys) => new(path.At(keys));

    public FormBox Box<TValue>(FormNeed need, Expression<Func<TMessage, TValue>> field, int count = 1) =>
        new(PathOf(field), need, count);

    public FormBox Required<TValue>(Expression<Func<TMessage, TValue>> field, int count = 1) =>
        Box(FormNeed.Required, field, count);

    public FormBox Optional<TValue>(Expression<Func<TMessage, TValue>> field) => Box(FormNeed.Optional, field);

    public FormBox Occasional<TValue>(Expression<Func<TMessage, TValue>> field) => Box(FormNeed.Occasional, field);

    public FormBox Rare<TValue>(Expression<Func<TMessage, TValue>> field) => Box(FormNeed.Rare, field);
}
