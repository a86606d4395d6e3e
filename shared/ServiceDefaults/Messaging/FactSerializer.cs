using Google.Protobuf;
using Wolverine;
using Wolverine.Runtime.Serialization;
using IMessage = Google.Protobuf.IMessage;

namespace Calibration.ServiceDefaults.Messaging;

/// <summary>Facts travel as binary protobuf, so that services of different versions understand each other.</summary>
internal sealed class FactSerializer : IMessageSerializer
{
    public string ContentType => "application/x-protobuf";

    public byte[] Write(Envelope envelope) => WriteMessage(envelope.Message!);

    public byte[] WriteMessage(object message) => ((IMessage)message).ToByteArray();

    public object ReadFromData(Type messageType, Envelope envelope)
    {
        var fact = (IMessage)Activator.CreateInstance(messageType)!;
        fact.MergeFrom(envelope.Data);
        return fact;
    }

    public object ReadFromData(byte[] data) =>
        throw new NotSupportedException("A fact cannot be read without its type.");
}
