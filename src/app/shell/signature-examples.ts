import type { Example } from './examples.ts';

/** Signed by xmlsec1, with a key that was made for this and thrown away. */
export const SIGNATURE_EXAMPLES: readonly Example[] = [
  {
    goal: 'Check',
    title: 'A signed SAML response',
    note: 'What is tinted is signed. Change “guest”, or minify the document, and Xylem tells why the signature fails.',
    workspace: {
      name: 'response.xml',
      text: `<Response xmlns="urn:oasis:names:tc:SAML:2.0:protocol" ID="r1" Version="2.0" IssueInstant="2026-03-02T09:00:00Z">
  <Status>
    <StatusCode Value="urn:oasis:names:tc:SAML:2.0:status:Success"/>
  </Status>
  <Assertion xmlns="urn:oasis:names:tc:SAML:2.0:assertion" ID="a1" Version="2.0" IssueInstant="2026-03-02T09:00:00Z">
    <Issuer>https://login.example</Issuer>
    <Signature xmlns="http://www.w3.org/2000/09/xmldsig#">
      <SignedInfo>
        <CanonicalizationMethod Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#"/>
        <SignatureMethod Algorithm="http://www.w3.org/2001/04/xmldsig-more#rsa-sha256"/>
        <Reference URI="#a1">
          <Transforms>
            <Transform Algorithm="http://www.w3.org/2000/09/xmldsig#enveloped-signature"/>
            <Transform Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#"/>
          </Transforms>
          <DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"/>
          <DigestValue>17mpNaDKVlupoh5MwrYmKAj7QrH5xFy/WzRhUNwjupo=</DigestValue>
        </Reference>
      </SignedInfo>
      <SignatureValue>BalDnlD7qz7iltcAg0fU6g/kmq7wAYu+8WPSerR2mUeH9a3TxWUflE4fpX3bshkz
aP+xF3zvOU0zapqUCNWuP4TL3eobpif/moa+MMsL9UHdaaM7VQPgiitKUn4erLP3
22ns9fVS5WvOiPKRj/RWfAkKgdq00b2UwyYqFZ9dOpbviC24xFrWKZnhZTB6DpI7
WAB+y1edX8KZX6W2t2zQQoN62Q1uJkBr0rlTpc0YvUe63GOepzgW/Q9/yxPExRfj
K400QIWq8hK2cjHgxuITIZoU5Gtr7d37R1zQhDrde2CX9tjZ0WuFsFoIS6KPWEX7
kjaPCS7P7+RL/QrsU3ELyw==</SignatureValue>
      <KeyInfo>
        <X509Data>
          <X509Certificate>MIICpjCCAY4CAQEwDQYJKoZIhvcNAQELBQAwGDEWMBQGA1UEAwwNWHlsZW0gZXhh
bXBsZTAgFw0yNDAxMDEwMDAwMDBaGA8yMTI0MDEwMTAwMDAwMFowGDEWMBQGA1UE
AwwNWHlsZW0gZXhhbXBsZTCCASIwDQYJKoZIhvcNAQEBBQADggEPADCCAQoCggEB
AJOgC3b+esoaQoU3fm0LNrP4k4AiQaYFQxGth7TnWXOGJgSPc+KxbBcr5i0knP73
dzGkZGFhwPxZYBUIwrC6Ln1QL7StI1ucp7pjeCRunCFGtAgVvkQzL2DSY8WK96r5
/oohmADV0Hn+KTm4lOYv171a31rGhP9aDmKspU8qzAO+7Ai+IEkFEVkZVmgoUToI
owmwRVm4vNDsHoBTgA4JuO+mK/tmLrfRW/x/Nr/qAQIA5xzQn6zeKU03afsNS2xI
/ZSxaGz4Obrh87O0gV0f5Hv9BWXNJZvCH2NF0BDay6k4VoSFSmozC4q1V2+2c8/1
UH+Ow+nFCyh4GYAyDVWm1YMCAwEAATANBgkqhkiG9w0BAQsFAAOCAQEABQBk8y0J
47prILNZO2BmYoF/UuoIJVJCqXle0QV4xA40GyPwkST5GQ0xTUM+R3ZOMIY27fVt
oy7aBRzZLDyB0C05V4ZPCa+qk6sNbB3QIlq/gm7OCi7U6Z1KKCREhEzPowLh85Y3
6kGI8cE24f2jaij+7UUn9iKWtvJCJQ47C9YEqrD7nsE0VuzAkX/uKIlsK+nImQ+a
F+d3cOa6r5Ho0tdCCCY1+M4ANgQEGZ4PsnfDPwu6WnrSeWiNMiXZxzYwdeJI68K0
44pEb3fwq+8+FktGGaCdJOmWFAlXmC2QLd7CM73NA+JDLmQK9kEhh1g5t78XxErw
n00ESJbCPt6kUA==
</X509Certificate>
        </X509Data>
      </KeyInfo>
    </Signature>
    <Subject>
      <NameID>guest</NameID>
    </Subject>
    <Conditions NotBefore="2026-03-02T09:00:00Z" NotOnOrAfter="2026-03-02T09:05:00Z">
      <AudienceRestriction>
        <Audience>https://harbour.example</Audience>
      </AudienceRestriction>
    </Conditions>
  </Assertion>
</Response>
`,
    },
  },
];
