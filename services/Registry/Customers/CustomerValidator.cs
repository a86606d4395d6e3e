using System.Net.Mail;
using FluentValidation;

namespace Calibration.Registry.Customers;

internal sealed class CustomerValidator : AbstractValidator<CustomerDetails>
{
    public CustomerValidator()
    {
        RuleFor(customer => customer.Name).Required().AtMost(200);
        RuleFor(customer => customer.Code).AtMost(100);
        RuleForEach(customer => customer.Contacts)
            .ChildRules(contacts =>
                contacts
                    .RuleFor(contact => contact.Email)
                    .Must(IsEmailOrEmpty)
                    .Because(Texts.Get("fault.contact_email"))
            );
    }

    private static bool IsEmailOrEmpty(string email) =>
        email.Length == 0 || (MailAddress.TryCreate(email, out var address) && address.Address == email);
}
