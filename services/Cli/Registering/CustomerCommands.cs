using System.CommandLine;
using Calibration.Cli.Reports;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;

namespace Calibration.Cli.Registering;

/// <summary><c>calib customer</c>.</summary>
internal static class CustomerCommands
{
    public static Command Create() =>
        new("customer", "List, show, add and revise the lab's customers.")
        {
            Lookup
                .List("List customers, newest first.")
                .Option("--order-by", "orderBy", "name, code or address, with \" desc\" to reverse it.")
                .Calling(ListAsync),
            Named("show", "Show a customer.")
                .Calling(async (form, client) => Show(await client.CustomerAsync(form["NAME"]))),
            Details(new("add", "Add a customer.")).Calling(AddAsync),
            Details(Named("revise", "Change what the options give, and keep the rest.")).Calling(ReviseAsync),
            Lookup.History("NAME", (client, name) => client.CustomerIdAsync(name)),
        };

    private static RequestCommand Named(string name, string description) =>
        new RequestCommand(name, description).Argument("NAME", "The customer's name, code or id.");

    private static RequestCommand Details(RequestCommand form) =>
        form.Option("--name", "details.name", "Its name, as documents print it.")
            .Option("--code", "details.code", "The lab's number for it.")
            .Option("--address", "details.address", "Its address.")
            .Option("--remarks", "details.remarks", "Anything else.")
            .Option("--contact", "", "The contact to add or change; the first by default.")
            .Option("--phone", "", "Their telephone.")
            .Option("--email", "", "Their e-mail address.");

    private static async Task<Answer> ListAsync(GivenOptions form, CalibrationClient client)
    {
        var page = await client.Customers.ListCustomersAsync(
            form.Into(new ListCustomersRequest { Query = form["QUERY"] })
        );
        return new(page, report => report.List("customer.list", page.Customers, Cells, page.NextPageToken));

        static string[] Cells(Customer customer) =>
            [customer.Details.Name, customer.Details.Code, customer.Details.Address];
    }

    private static async Task<Answer> AddAsync(GivenOptions form, CalibrationClient client)
    {
        var request = new RegisterCustomerRequest { Details = WithContact(form, new()) };
        return Show(await client.Customers.RegisterCustomerAsync(form.Into(request)));
    }

    private static async Task<Answer> ReviseAsync(GivenOptions form, CalibrationClient client)
    {
        var old = await client.CustomerAsync(form["NAME"]);
        var request = new ReviseCustomerRequest
        {
            CustomerId = old.Id,
            ExpectedVersion = old.Version,
            Details = WithContact(form, old.Details),
        };
        return Show(await client.Customers.ReviseCustomerAsync(form.Into(request)));
    }

    private static CustomerDetails WithContact(GivenOptions form, CustomerDetails details)
    {
        var given = new Contact
        {
            Name = form["--contact"],
            Phone = form["--phone"],
            Email = form["--email"],
        };
        var known = details.Contacts.FirstOrDefault(contact => given.Name.Length == 0 || contact.Name == given.Name);
        known?.MergeFrom(given);
        details.Contacts.AddRange(known is null && given.CalculateSize() > 0 ? [given] : []);
        return details;
    }

    private static Answer Show(Customer customer) =>
        new(customer, report =>
            report
                .Line(customer.Details.Name)
                .Facts(
                    "customer.facts",
                    customer.Details.Code,
                    customer.Details.Address,
                    customer.Details.Remarks,
                    customer.Id
                )
                .Section("customer.contacts", customer.Details.Contacts, contact =>
                    [contact.Name, contact.Phone, contact.Email]
                )
        );
}
