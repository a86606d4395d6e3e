using System.Net.Mail;
using Calibration.Registry.Entries;
using Calibration.Registry.Instruments;
using FluentValidation;

namespace Calibration.Registry.Orders;

internal sealed class OrderDetailsValidator : AbstractValidator<OrderDetails>
{
    public OrderDetailsValidator()
    {
        RuleFor(order => order.CertificateName).AtMost(200);
        RuleFor(order => order.CertificateAddress).AtMost(300);
        RuleFor(order => order.ReceivedOn).Day();
        RuleFor(order => order.PromisedOn).Day();
        RuleFor(order => order.Client)
            .ChildRules(client =>
            {
                client.RuleFor(given => given.Name).AtMost(200);
                client.RuleFor(given => given.Address).AtMost(300);
                client.RuleFor(given => given.CreditCode).AtMost(100);
                client
                    .RuleFor(given => given.Contact.Email)
                    .Must(email => MailAddress.TryCreate(email, out var address) && address.Address == email)
                    .Because(Texts.Get("fault.contact_email"))
                    .When(given => given.Contact is { Email.Length: > 0 });
            });
    }
}

internal sealed class OrderItemDetailsValidator : AbstractValidator<OrderItemDetails>
{
    public OrderItemDetailsValidator()
    {
        RuleFor(item => item.Condition).AtMost(200);
        RuleFor(item => item.Accessories).AtMost(200);
        RuleFor(item => item.Shelf).AtMost(50);
        RuleFor(item => item.Remarks).AtMost(500);
    }
}

internal sealed class NewOrderItemValidator : AbstractValidator<NewOrderItem>
{
    public NewOrderItemValidator()
    {
        RuleFor(item => item.Details).SetValidator(new OrderItemDetailsValidator());
        When(
            item => item.InstrumentId.Length == 0,
            () =>
            {
                RuleFor(item => item.Instrument).Required().SetValidator(new InstrumentValidator());
                RuleFor(item => item.LastResult).SetValidator(new PaperResultValidator());
            }
        );
    }
}

internal sealed class HandoverValidator : AbstractValidator<Handover>
{
    public HandoverValidator()
    {
        RuleFor(handover => handover.Recipient).AtMost(100);
        RuleFor(handover => handover.Courier).AtMost(100);
        RuleFor(handover => handover.TrackingNumber).AtMost(100);
        RuleFor(handover => handover.TrackingNumber)
            .Required()
            .When(handover => handover.Method == Handover.Types.Method.Courier);
        RuleFor(handover => handover.Date).Day();
        RuleFor(handover => handover.By).Null().Because(Texts.Get("fault.set_by_server"));
    }
}

internal sealed class OrderFilterValidator : AbstractValidator<OrderFilter>
{
    public OrderFilterValidator()
    {
        RuleFor(filter => filter.ReceivedFrom).Day();
        RuleFor(filter => filter.ReceivedTo).NotBefore(filter => filter.ReceivedFrom);
    }
}
